# Factors that start at 1 and fall are not yearly rates in percent.
# warning: cumulative|factors
version: 1
name: scale_of_factors
valuation_date: '2025-12-31'
curve: {flat: 0.03, compounding: annual}
liabilities:
- name: pensions
  deaths: expected
  policies:
  - {product: annuity, sex: M, age: 65, benefit: 1000}
  mortality:
    file: scale_of_factors_rates.csv
    base_year: 2020
    improvement: {file: scale_of_factors.csv, units: percent}
measures:
  central_estimate: {}
