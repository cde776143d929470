version: 1
name: non_life_insurer
valuation_date: '2025-12-31'
currency: EUR
curve: {file: inputs/curve.csv, quotes: zero, compounding: annual}
liabilities:
- name: motor
  triangle: {file: inputs/motor_claims.csv, amounts: cumulative}
  reported: same_file
  premiums: same_file
  reserving: blend
  uncertainty: calibrated
  indexation: inflation
- name: liability
  triangle: {file: inputs/liability_claims.csv, amounts: cumulative}
  reported: same_file
  premiums: same_file
  reserving: blend
  uncertainty: calibrated
  indexation: inflation
- name: unexpired motor
  future_business:
    premium: 18e6
    received: 1
    loss_ratio: 72%
    coefficient_of_variation: 10%
    pattern_of: {file: inputs/motor_claims.csv, amounts: cumulative}
assets:
  amounts: {cash: 42e6, equity: 10e6}
  bonds: {holdings: inputs/bonds.csv}
model:
  rates: {type: hull_white, mean_reversion: 0.08, volatility: 0.9%}
  inflation: {volatility: 1%, mean_reversion: 0.3}
  credit:
    spread_volatility: 40%
    mean_reversion: 0.3
    transitions: inputs/transitions.csv
    recovery: 40%
    issuer_correlation: 0.2
    spreads: {AAA: 0.4%, AA: 0.6%, A: 0.9%, BBB: 1.4%, BB: 3%, B: 5%, CCC: 10%}
  sectors:
    equity:
      type: regime_switching
      volatility: 12%
      risk_premium: 4%
      stressed: {volatility: 28%, return_gap: 0.3, enter: 0.03, leave: 0.17}
  correlations:
    rates: {inflation: 0.3}
    equity: {spreads: -0.5, defaults: 0.4}
simulation: {paths: 10000, seed: 1, steps_per_year: 2}
measures:
  solvency:
    methods: [simulation, standard_formula]
    standard_formula:
      sectors: {equity: equity_type_1}
      segments: {motor: motor_liability, liability: general_liability, unexpired motor: motor_liability}
      premiums: {unexpired motor: 18e6}
  risk_adjustment:
    levels: [0.75]
  stresses:
    rates up 1%: {rates: 1%}
    inflation up 2%: {inflation: 2%}
    shares down 40%:
      sectors: {equity: -40%}
    claims up 10%: {claims: 10%}
limits:
- {measure: solvency_ratio, at_least: 150%}
output: {formats: csv}
