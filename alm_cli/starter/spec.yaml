# A starter spec with synthetic data. Paths are relative to this file.
#   alm validate spec.yaml    says how everything is read
#   alm run spec.yaml         values it
version: 1
name: demo
valuation_date: 2025-12-31
currency: EUR

# For EIOPA's workbook: {file: EIOPA_RFR_20251231_Term_Structures.xlsx, name: Euro}
# For a flat rate:      {flat: 3%, compounding: annual}
curve: {file: curve.csv, quotes: zero, compounding: annual}
inflation: 2%                   # what is expected

# Each table has an amount, and a time in years or a date. Outgo is positive.
liabilities:
  - {name: motor, cash_flows: motor.csv, coefficient_of_variation: 8%, indexation: inflation}
  - {name: annuities, cash_flows: annuities.csv, coefficient_of_variation: 3%}

assets:
  market_value: 140e6           # left out: the risk-free central estimate
  mix: {bonds: 0.75, equity: 0.15, property: 0.05, cash: 0.05}
  bonds: {duration: 7, credit_spread: 0.8%, default_rate: 0.2%, recovery: 40%}   # or {holdings: bonds.csv}
  strategy: constant_mix        # or buy_and_hold

# These parameters are illustrations. Use your own.
model:
  rates: {type: hull_white, mean_reversion: 0.08, volatility: 0.9%}   # or vasicek, cir, deterministic
  credit: {spread_volatility: 40%, mean_reversion: 0.3}
  inflation: {volatility: 1%, mean_reversion: 0.3}
  sectors:                      # any names, any number
    equity: {type: regime_switching, volatility: 12%, risk_premium: 4%,
             stressed: {volatility: 28%, return_gap: 0.3, enter: 0.03, leave: 0.17}}
    property: {volatility: 11%, risk_premium: 2.5%}
  correlations:
    rates: {equity: -0.15, property: 0.1, inflation: 0.3}
    equity: {property: 0.3, spreads: -0.5}
  # liability_correlations: 0.25   # left out: the blocks are independent

simulation: {paths: 20000, seed: 1, steps_per_year: 4}

measures:
  solvency: {}
  pad: {levels: [0.75, 0.995], methods: [total]}
  cost_of_mismatch: {levels: [0.99], borrowing_spread: 2%}
  target_capital: {levels: [0.995], horizon: 1}

output: {formats: [parquet, csv, html]}    # and xlsx, for a workbook

# To value variations beside this one, on the same random numbers:
# runs:
#   more_bonds: {assets: {mix: {bonds: 0.85, equity: 0.05}}}
#   rates_down: {curve: {shock: down}, assets: {reprice_bonds: true}}
