# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
# The package has no table for covered bonds in 2027, so its table of 2016 is used.
name: insurer_14
valuation_date: 2027-09-30
currency: EUR
curve: {compounding: annual, units: decimal, extrapolation: {method: ultimate_forward_rate, ultimate_forward_rate: 0.0345, first_smoothing_point: 20, alpha: 0.11, weights: {20: 0.74, 30: 0.16, 50: 0.1}}, rows: [{term: 1, rate: -0.00037}, {term: 2, rate: 0.00796}, {term: 3, rate: 0.01394}, {term: 4, rate: 0.01822}, {term: 5, rate: 0.02127}, {term: 6, rate: 0.02344}, {term: 7, rate: 0.02497}, {term: 8, rate: 0.02606}, {term: 9, rate: 0.02682}, {term: 10, rate: 0.02735}, {term: 11, rate: 0.02772}, {term: 12, rate: 0.02797}, {term: 13, rate: 0.02815}, {term: 14, rate: 0.02827}, {term: 15, rate: 0.02834}, {term: 16, rate: 0.0284}, {term: 17, rate: 0.02843}, {term: 18, rate: 0.02845}, {term: 19, rate: 0.02846}, {term: 20, rate: 0.02847}, {term: 30, rate: 0.02782}, {term: 50, rate: 0.02622}]}
currencies:
  JPY: {rate: 0.00611, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: -0.00009}, {term: 2, rate: 0.00225}, {term: 3, rate: 0.00423}, {term: 4, rate: 0.00591}, {term: 5, rate: 0.00732}, {term: 6, rate: 0.0085}, {term: 7, rate: 0.00949}, {term: 8, rate: 0.01031}, {term: 9, rate: 0.011}, {term: 10, rate: 0.01157}, {term: 11, rate: 0.01205}, {term: 12, rate: 0.01244}, {term: 13, rate: 0.01276}, {term: 14, rate: 0.01303}, {term: 15, rate: 0.01325}, {term: 16, rate: 0.01343}, {term: 17, rate: 0.01358}, {term: 18, rate: 0.01371}, {term: 19, rate: 0.01381}, {term: 20, rate: 0.01389}]}}
  CHF: {rate: 1.07, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: -0.00909}, {term: 2, rate: -0.00744}, {term: 3, rate: -0.006}, {term: 4, rate: -0.00472}, {term: 5, rate: -0.0036}, {term: 6, rate: -0.00261}, {term: 7, rate: -0.00174}, {term: 8, rate: -0.00098}, {term: 9, rate: -0.00031}, {term: 10, rate: 0.00029}, {term: 11, rate: 0.00081}, {term: 12, rate: 0.00127}, {term: 13, rate: 0.00167}, {term: 14, rate: 0.00203}, {term: 15, rate: 0.00234}, {term: 16, rate: 0.00262}, {term: 17, rate: 0.00286}, {term: 18, rate: 0.00307}, {term: 19, rate: 0.00326}, {term: 20, rate: 0.00343}]}}
  PLN: {rate: 0.234, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.04851}, {term: 2, rate: 0.04697}, {term: 3, rate: 0.04572}, {term: 4, rate: 0.04471}, {term: 5, rate: 0.0439}, {term: 6, rate: 0.04326}, {term: 7, rate: 0.04274}, {term: 8, rate: 0.04233}, {term: 9, rate: 0.04201}, {term: 10, rate: 0.04176}, {term: 11, rate: 0.04156}, {term: 12, rate: 0.04141}, {term: 13, rate: 0.04129}, {term: 14, rate: 0.04121}, {term: 15, rate: 0.04114}, {term: 16, rate: 0.04109}, {term: 17, rate: 0.04106}, {term: 18, rate: 0.04104}, {term: 19, rate: 0.04102}, {term: 20, rate: 0.04102}]}}
liabilities:
- name: pensions
  currency: PLN
  deaths: expected
  policies: [{product: annuity, age: 68, in_force: 2, term: 13, benefit: 8.1, count: 50}, {product: annuity, age: 70, in_force: 0, term: 9, benefit: 2.37, count: 63}]
  mortality: {rows: [{age: 60, q: 0.01171}, {age: 61, q: 0.01287}, {age: 62, q: 0.01413}, {age: 63, q: 0.01552}, {age: 64, q: 0.01705}, {age: 65, q: 0.01873}, {age: 66, q: 0.02058}, {age: 67, q: 0.0226}, {age: 68, q: 0.02483}, {age: 69, q: 0.02727}, {age: 70, q: 0.02996}, {age: 71, q: 0.03291}, {age: 72, q: 0.03615}, {age: 73, q: 0.03971}, {age: 74, q: 0.04362}, {age: 75, q: 0.04791}, {age: 76, q: 0.05263}, {age: 77, q: 0.05781}, {age: 78, q: 0.06351}, {age: 79, q: 0.06976}, {age: 80, q: 0.07663}, {age: 81, q: 0.08417}, {age: 82, q: 0.09246}, {age: 83, q: 0.10157}, {age: 84, q: 0.11157}, {age: 85, q: 0.12255}]}
  expenses: {per_policy: 0.33, inflation: 0.01}
- name: assurances
  currency: EUR
  deaths: expected
  policies: [{product: term, age: 64, in_force: 4, term: 8, benefit: 23.5, premium: 0.458, count: 56}, {product: endowment, age: 62, in_force: 0, term: 9, benefit: 12.9, premium: 1.2, count: 55}, {product: endowment, age: 61, in_force: 3, term: 11, benefit: 6.15, premium: 0.634, count: 66}]
  mortality: {rows: [{age: 60, q: 0.00779}, {age: 61, q: 0.00857}, {age: 62, q: 0.00942}, {age: 63, q: 0.01035}, {age: 64, q: 0.01138}, {age: 65, q: 0.01252}, {age: 66, q: 0.01376}, {age: 67, q: 0.01513}, {age: 68, q: 0.01663}, {age: 69, q: 0.01829}, {age: 70, q: 0.02011}, {age: 71, q: 0.02211}, {age: 72, q: 0.02431}, {age: 73, q: 0.02672}, {age: 74, q: 0.02938}, {age: 75, q: 0.0323}, {age: 76, q: 0.03552}, {age: 77, q: 0.03905}, {age: 78, q: 0.04293}, {age: 79, q: 0.0472}, {age: 80, q: 0.05189}, {age: 81, q: 0.05705}, {age: 82, q: 0.06273}, {age: 83, q: 0.06897}, {age: 84, q: 0.07582}, {age: 85, q: 0.08337}]}
  expenses: {per_policy: 0.079, inflation: 0.022, of_premium: 0.051}
  lapses: [0.109, 0.106, 0.094, 0.04]
  surrender_values: [0, 0.016, 0.032, 0.048, 0.064, 0.08, 0.097, 0.113]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 29.9}, {time: 6, amount: 54.9}, {time: 7, amount: 44.2}, {time: 16, amount: 61.6}, {time: 23, amount: 71}, {time: 28, amount: 35.6}, {time: 70, amount: 48}]}
- {name: claims_2, currency: JPY, cash_flows: [{time: 1, amount: 40200}, {time: 4, amount: 29100}, {time: 6, amount: 34600}, {time: 11, amount: 28600}, {time: 20, amount: 22100}]}
- {name: claims_3, currency: CHF, cash_flows: [{time: 1, amount: 259}, {time: 2, amount: 142}, {time: 7, amount: 325}, {time: 9, amount: 124}, {time: 19, amount: 348}]}
assets:
  amounts: {cash: 4170, shares: 861, private: 169, offices: 373}
  bonds:
    holdings:
    - {issuer: State of DE, type: government, country: DE, rating: A, currency: EUR, face: 2980, coupon: 0, maturity: 6, frequency: 1, spread: 0.0031}
    - {issuer: State of GR, type: government, country: GR, rating: BBB+, currency: JPY, face: 50600, coupon: 0, maturity: 19, frequency: 1, spread: 0.0065}
    - {issuer: State of GR, type: government, country: GR, rating: BBB+, currency: EUR, face: 806, coupon: 0.032, maturity: 67, frequency: 1, spread: 0.0067}
    - {issuer: State of JP, type: government, country: JP, rating: BB+, currency: JPY, face: 6600, coupon: 0, maturity: 8, frequency: 1, spread: 0.0103}
    - {issuer: State of CH, type: government, country: CH, rating: BBB-, currency: CHF, face: 42.1, coupon: 0.03, maturity: 12, frequency: 1, spread: 0.0063}
    - {issuer: State of PL, type: government, country: PL, rating: AA-, currency: PLN, face: 732, coupon: 0.025, maturity: 17, frequency: 1, spread: 0.002}
    - {issuer: State of NO, type: government, country: 'NO', rating: A, currency: EUR, face: 663, coupon: 0.021, maturity: 10, frequency: 1, spread: 0.0052}
    - {issuer: State of MX, type: government, country: MX, rating: unrated, currency: EUR, face: 236, coupon: 0, maturity: 1, frequency: 1, spread: 0.0082}
    - {issuer: European Investment Bank, type: supranational, rating: AAA, currency: EUR, face: 582, coupon: 0, maturity: 14, frequency: 1, spread: 0.0009}
    - {issuer: Alder Bank, type: covered bond, rating: AAA, currency: EUR, face: 2700, coupon: 0.032, maturity: 4, frequency: 1, spread: 0.0011}
    - {issuer: Alder Bank, type: covered bond, rating: A+, currency: EUR, face: 631, coupon: 0, maturity: 6, frequency: 1, spread: 0.0025}
    - {issuer: Alder Bank, rating: BBB, currency: JPY, face: 121000, coupon: 0.047, maturity: 6, frequency: 1, spread: 0.0163}
    - {issuer: Cedar, rating: CCC, currency: CHF, face: 130, coupon: 0.056, maturity: 2, frequency: 1, spread: 0.0805}
    - {issuer: Damson, rating: A+, currency: EUR, face: 81.5, coupon: 0.026, maturity: 37, frequency: 1, spread: 0.0066}
    - {issuer: Elm, rating: B+, currency: JPY, face: 15500, coupon: 0, maturity: 14, frequency: 1, spread: 0.0465}
    - {issuer: Elm, rating: AA, currency: EUR, face: 413, coupon: 0, maturity: 20, frequency: 1, spread: 0.0036}
    - {issuer: Fir, rating: unrated, currency: JPY, face: 119000, coupon: 0, maturity: 16, frequency: 1, spread: 0.0194}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: -0.0523
      segments: {claims_1: general_liability, claims_2: credit_and_suretyship, claims_3: motor_liability}
      premiums: {claims_1: 69.7, claims_3: 349, assurances: 133}
