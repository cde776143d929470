# A US life insurer, with cash-flow testing. Its data is synthetic, and its parameters are illustrations: use your own.
#   alm validate spec.yaml    says how everything is read
#   alm run spec.yaml         values it
version: 1
name: us_life_insurer
valuation_date: 2025-12-31
currency: USD
curve: {flat: 4.4%, compounding: annual}

liabilities:
  - name: deferred annuities
    spda:
      deposit: 120e6
      credited_rate: 3.75%
      term: 10
      guaranteed_rate: 3%
      crediting: {market_share: 0.4, spread: 0.75%}
      surrender_charges: [5%, 4%, 3%, 2%, 1%]
      lapses: {base: 4%, sensitivity: 8, threshold: 0.5%, maximum: 40%}
  - name: term life
    policies: policies.csv
    mortality: {file: mortality.csv, improvement: 1%}
    lapses: 4%
    expenses: {per_policy: 6, inflation: 2%}
    deaths: auto

assets:
  amounts: {cash: 5e6}
  bonds: {holdings: bonds.csv}

model:
  rates: {type: hull_white, mean_reversion: 0.08, volatility: 1%}
  longevity: {volatility: 2%, level_uncertainty: 5%, pandemic: {probability: 1%, extra_deaths: 0.15%}}
  lapses: {volatility: 20%, mean_reversion: 0.3}
  credit: {spread_volatility: 40%, mean_reversion: 0.3, transitions: transitions.csv, recovery: 40%, issuer_correlation: 0.2,
           spreads: {AAA: 0.4%, AA: 0.6%, A: 0.9%, BBB: 1.4%, BB: 3%, B: 5%, CCC: 10%}}

simulation: {paths: 4000, seed: 1, steps_per_year: 2}

measures:
  solvency: {}
  adequacy: {modified_down: five_year_floor, cte_levels: [0.7], reinvestment_term: 5, borrowing_spread: 0.5%}
  stresses:
    rates down 1%: {rates: -1%}
    rates up 3%: {rates: 3%}
    deaths up 15%: {mortality: 15%}

limits: [{measure: solvency_ratio, at_least: 150%}]
output: {formats: [parquet, csv, html]}
