version: 1
name: bond_curve
valuation_date: '2025-12-31'
currency: EUR
curve:
  file: inputs/bond_prices.csv
  quotes: bond_prices
  frequency: 1
  settlement_days: 2
  fit: {method: svensson}
liabilities:
- {name: motor, cash_flows: inputs/motor.csv}
measures:
  matching: {}
runs:
  exact:
    curve:
      fit: {method: bootstrap, interpolation: monotone_convex}
output: {formats: csv}
