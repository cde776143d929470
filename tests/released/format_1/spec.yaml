version: 1
name: format_1
valuation_date: '2025-12-31'
currency: EUR
curve: {file: inputs/curve.csv, quotes: zero, compounding: annual}
liabilities:
- {name: motor, cash_flows: inputs/motor.csv}
- {name: annuities, cash_flows: inputs/annuities.csv}
assets:
  market_value: 115000000.0
  mix: {bonds: 0.75, equity: 0.15, property: 0.05, cash: 0.05}
  bonds: {duration: 7}
model:
  rates: {type: hull_white, mean_reversion: 0.08, volatility: 0.9%}
  sectors:
    equity: {volatility: 18%, risk_premium: 4%}
    property: {volatility: 11%, risk_premium: 2.5%}
  correlations:
    rates: {equity: -0.15, property: 0.1}
    equity: {property: 0.3}
simulation: {paths: 2000, seed: 1}
measures:
  pad:
    levels: [0.75, 0.995]
  cost_of_mismatch:
    levels: [0.99]
    borrowing_spread: 2%
  target_capital:
    levels: [0.995]
    horizon: 1
output:
  formats: [parquet, csv]
runs:
  claims:
    liabilities:
    - name: claims
      triangle: {file: inputs/taylor_ashe.csv, amounts: cumulative}
