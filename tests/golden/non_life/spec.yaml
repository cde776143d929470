version: 1
name: non_life
valuation_date: '2025-12-31'
curve: {file: inputs/curve.csv, quotes: zero, compounding: annual}
liabilities:
- name: claims
  triangle: {file: inputs/taylor_ashe.csv, amounts: cumulative}
assets:
  mix: {bonds: 1, equity: 0}
  bonds: {duration: 2.5}
model:
  rates: {type: hull_white, mean_reversion: 0.08, volatility: 0.9%}
  market_risk_premium: 5%
  sectors:
    equity: {volatility: 18%, beta: 1}
  correlations:
    rates: {equity: -0.15}
simulation: {paths: 20000, seed: 1}
measures:
  pad:
    levels: [0.75]
runs:
  shares:
    assets:
      mix: {bonds: 0, equity: 1}
  mix:
    assets:
      mix: {bonds: 0.7, equity: 0.3}
output: {formats: csv}
