# A floating note's Spread column is its margin. A margin of 0 would discount at that spread instead.
# refusal: margin: "?Spread
version: 1
name: floater_spread_column
valuation_date: '2025-12-31'
curve: {flat: 0, compounding: continuous}
liabilities:
- name: claims
  cash_flows:
  - {time: 1.0, amount: 100.0}
measures:
  central_estimate: {}
assets:
  amounts: {cash: 0}
  bonds:
    holdings: {file: floater_spread_column.csv}
