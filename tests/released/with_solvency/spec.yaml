version: 1
name: demo
valuation_date: '2025-12-31'
currency: EUR
curve: {file: inputs/curve.csv, quotes: zero, compounding: annual}
inflation: 2%
liabilities:
- {name: motor, cash_flows: inputs/motor.csv, coefficient_of_variation: 8%, indexation: inflation}
- {name: annuities, cash_flows: inputs/annuities.csv, coefficient_of_variation: 3%}
assets:
  market_value: 140e6
  mix: {bonds: 0.75, equity: 0.15, property: 0.05, cash: 0.05}
  bonds: {duration: 7, credit_spread: 0.8%, default_rate: 0.2%, recovery: 40%}
  strategy: constant_mix
model:
  rates: {type: hull_white, mean_reversion: 0.08, volatility: 0.9%}
  credit: {spread_volatility: 40%, mean_reversion: 0.3}
  inflation: {volatility: 1%, mean_reversion: 0.3}
  sectors:
    equity:
      type: regime_switching
      volatility: 12%
      risk_premium: 4%
      stressed: {volatility: 28%, return_gap: 0.3, enter: 0.03, leave: 0.17}
    property: {volatility: 11%, risk_premium: 2.5%}
  correlations:
    rates: {equity: -0.15, property: 0.1, inflation: 0.3}
    equity: {property: 0.3, spreads: -0.5}
simulation: {paths: 2000, seed: 1, steps_per_year: 4}
measures:
  solvency: {}
  pad:
    levels: [0.75, 0.995]
    methods: [total]
  cost_of_mismatch:
    levels: [0.99]
    borrowing_spread: 2%
  target_capital:
    levels: [0.995]
    horizon: 1
output: {formats: csv}
