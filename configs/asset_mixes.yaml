# The quick start under other assets and rates, all on the same random numbers.
extends: quick_start.yaml
name: asset_mixes
simulation: {paths: 10000}
runs:
  matched:
    assets: {mix: {bonds: 1, equity: 0, property: 0, cash: 0}, bonds: {matched: true}}
  held:
    assets: {strategy: buy_and_hold}
  rates_down:
    curve: {shock: down}
    assets: {reprice_bonds: true}
