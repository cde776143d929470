version: 1
name: spda
curve: {flat: 4.5%, compounding: annual}
liabilities:
- name: annuities
  spda:
    deposit: 100000000.0
    credited_rate: 3.75%
    term: 10
    guaranteed_rate: 3%
    crediting: {market_share: 0.4, spread: 0.75%}
    surrender_charges: [5%, 4%, 3%, 2%, 1%]
    lapses: {base: 4%, sensitivity: 12, threshold: 0.5%, maximum: 50%}
assets:
  bonds: {holdings: inputs/callable_bonds.csv}
model:
  rates: {type: hull_white, mean_reversion: 0.08, volatility: 1%}
simulation: {paths: 10000, seed: 1, steps_per_year: 4}
measures:
  adequacy:
    new_york_7: true
    levels: [0.95]
    reinvestment_term: 5
    borrowing_spread: 0.5%
  duration: {}
output: {formats: csv}
