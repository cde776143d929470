# A liability account on synthetic data: a blended reserve whose range allows for error in the method.
valuation_date: 2025-12-31
currency: EUR
curve: {flat: 2.5%, compounding: annual}
liabilities:
  - name: reserves
    triangle: {file: ../sample_data/liability_claims.csv, amounts: cumulative}
    reported: same_file
    premiums: same_file
    reserving: blend
    uncertainty: calibrated
    indexation: inflation
    reinsurance: {stop_loss: {attachment: 55e6, limit: 10e6}}
  - name: unexpired
    future_business:
      premium: 14e6
      loss_ratio: 70%
      coefficient_of_variation: 12%
      pattern_of: {file: ../sample_data/liability_claims.csv, amounts: cumulative}
      received: 1
assets:
  market_value: 75e6
  bonds: {duration: 2.5}
model:
  rates: {type: hull_white, mean_reversion: 0.08, volatility: 0.9%}
  inflation: {volatility: 1%, mean_reversion: 0.3}
  correlations: {rates: {inflation: 0.4}}
simulation: {paths: 10000, seed: 1, steps_per_year: 2}
measures: [pad, target_capital]
