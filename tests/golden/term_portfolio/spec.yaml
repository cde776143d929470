version: 1
name: term_portfolio
curve: {flat: 0.06, compounding: continuous}
liabilities:
- name: term
  mortality: inputs/basic_1946_49.csv
  policies:
  - {product: term, age: 30, term_months: 120, premium: 15, benefit: 100000, count: 1000, frequency: 12}
assets:
  market_value: 0
  mix: {cash: 1}
model:
  rates: {type: vasicek, mean_reversion: 0.3, long_run_mean: 0.06, volatility: 0.02, initial_rate: 0.06}
simulation: {paths: 10000, seed: 1}
measures:
  cost_of_mismatch:
    levels: [0.99]
    quantiles: [0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99]
    borrowing_spread: 0.02
    horizon: 10
    methods: [cfvm, simulation, moments]
runs:
  cir:
    model:
      rates: {type: cir, mean_reversion: 0.3, long_run_mean: 0.06, volatility: 0.08, initial_rate: 0.06}
output: {formats: csv}
