# A Svensson curve fitted to bond prices, and the bonds that match or cover the motor claims.
version: 1
name: bond_curve
valuation_date: 2025-12-31
currency: EUR
curve:
  file: ../sample_data/bond_prices.csv
  quotes: bond_prices
  frequency: 1
  settlement_days: 2
  fit: {method: svensson}
liabilities:
  - {name: motor, cash_flows: ../sample_data/motor.csv}
measures:
  matching: {}
runs:
  exact:
    curve: {fit: {method: bootstrap, interpolation: monotone_convex}}
