# A small mixed life book on a synthetic table, with the quick start's curve, assets and model.
extends: quick_start.yaml
name: life_book
liabilities:
  - name: life
    policies: {file: ../sample_data/policies.csv, columns: {benefit: benefit}}
    mortality: {file: ../sample_data/mortality.csv, improvement: 1%}
assets: {market_value: null, bonds: {duration: 14}}
simulation: {paths: 4000}
