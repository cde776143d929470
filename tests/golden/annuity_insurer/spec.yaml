version: 1
name: annuity_insurer
valuation_date: '2025-12-31'
currency: EUR
curve: {file: inputs/curve.csv, quotes: zero, compounding: annual}
inflation: 2%
liabilities:
- name: pensions
  policies: inputs/pensioners.csv
  mortality: {file: inputs/mortality.csv, improvement: 1.25%}
  expenses: {per_policy: 80, inflation: 2%}
  deaths: auto
assets:
  amounts: {cash: 4e6, equity: 6e6, property: 4e6}
  bonds: {holdings: inputs/bonds.csv}
model:
  rates: {type: hull_white, mean_reversion: 0.05, volatility: 0.8%}
  inflation: {volatility: 1%, mean_reversion: 0.3}
  longevity: {volatility: 1%, trend_volatility: 0.2%, level_uncertainty: 3%}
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
    property: {volatility: 11%, risk_premium: 2.5%}
  correlations:
    rates: {inflation: 0.3}
    equity: {property: 0.4, spreads: -0.5, defaults: 0.4}
simulation: {paths: 10000, seed: 1, steps_per_year: 2}
measures:
  solvency:
    methods: [simulation, standard_formula]
    standard_formula:
      sectors: {equity: equity_type_1, property: property}
  stresses:
    rates down 1%: {rates: -1%}
    rates up 1%: {rates: 1%}
    spreads up 1%: {spreads: 1%}
    inflation up 1%: {inflation: 1%}
    shares down 40%:
      sectors: {equity: -40%}
    deaths down 20%: {mortality: -20%}
limits:
- {measure: solvency_ratio, at_least: 150%}
output: {formats: csv}
