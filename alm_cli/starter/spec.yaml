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

# Each table has an amount, and a time in years or a date. Outgo is positive.
liabilities:
  - {name: motor, cash_flows: motor.csv}
  - {name: annuities, cash_flows: annuities.csv}

assets:
  market_value: 125e6           # left out: the risk-free central estimate
  mix: {bonds: 0.75, equity: 0.15, property: 0.05, cash: 0.05}
  bonds: {duration: 7}          # or {maturity: 9}, {matched: true}, {holdings: bonds.csv}
  strategy: constant_mix        # or buy_and_hold

# These parameters are illustrations. Use your own.
model:
  rates: {type: hull_white, mean_reversion: 0.08, volatility: 0.9%}   # or vasicek, cir, deterministic
  sectors:                      # any names, any number
    equity: {volatility: 18%, risk_premium: 4%}
    property: {volatility: 11%, risk_premium: 2.5%}
  correlations:
    rates: {equity: -0.15, property: 0.1}
    equity: {property: 0.3}

simulation: {paths: 20000, seed: 1}

measures:
  pad: {levels: [0.75, 0.995]}
  cost_of_mismatch: {levels: [0.99], borrowing_spread: 2%}
  target_capital: {levels: [0.995], horizon: 1}

output: {formats: [parquet, csv, html]}    # and xlsx, for a workbook

# To value variations beside this one, on the same random numbers:
# runs:
#   more_bonds: {assets: {mix: {bonds: 0.85, equity: 0.05}}}
#   rates_down: {curve: {shock: down}, assets: {reprice_bonds: true}}
