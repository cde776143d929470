# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
# The package has no table for covered bonds in 2027, so its table of 2016 is used.
name: insurer_13
valuation_date: 2027-09-30
currency: EUR
curve: {compounding: annual, units: decimal, extrapolation: {method: ultimate_forward_rate, ultimate_forward_rate: 0.033, first_smoothing_point: 20, alpha: 0.11, weights: {20: 0.56, 30: 0.38, 50: 0.06}}, rows: [{term: 1, rate: 0.0088}, {term: 2, rate: 0.01263}, {term: 3, rate: 0.01592}, {term: 4, rate: 0.01873}, {term: 5, rate: 0.02114}, {term: 6, rate: 0.0232}, {term: 7, rate: 0.02496}, {term: 8, rate: 0.02646}, {term: 9, rate: 0.02775}, {term: 10, rate: 0.02884}, {term: 11, rate: 0.02977}, {term: 12, rate: 0.03057}, {term: 13, rate: 0.03124}, {term: 14, rate: 0.03182}, {term: 15, rate: 0.0323}, {term: 16, rate: 0.03272}, {term: 17, rate: 0.03307}, {term: 18, rate: 0.03336}, {term: 19, rate: 0.03361}, {term: 20, rate: 0.03382}, {term: 30, rate: 0.03409}, {term: 50, rate: 0.03262}]}
currencies:
  SEK: {rate: 0.095, curve: {compounding: annual, units: decimal, extrapolation: {method: ultimate_forward_rate, ultimate_forward_rate: 0.033, first_smoothing_point: 10, alpha: 0.4, weights: {10: 0.54, 15: 0.22, 20: 0.24}}, rows: [{term: 1, rate: 0.02045}, {term: 2, rate: 0.02061}, {term: 3, rate: 0.02079}, {term: 4, rate: 0.02099}, {term: 5, rate: 0.02119}, {term: 6, rate: 0.02139}, {term: 7, rate: 0.0216}, {term: 8, rate: 0.0218}, {term: 9, rate: 0.022}, {term: 10, rate: 0.02219}, {term: 15, rate: 0.02305}, {term: 20, rate: 0.0237}]}}
  GBP: {rate: 1.23, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.01774}, {term: 2, rate: 0.02154}, {term: 3, rate: 0.02486}, {term: 4, rate: 0.02777}, {term: 5, rate: 0.03031}, {term: 6, rate: 0.03253}, {term: 7, rate: 0.03447}, {term: 8, rate: 0.03617}, {term: 9, rate: 0.03765}, {term: 10, rate: 0.03895}, {term: 11, rate: 0.04008}, {term: 12, rate: 0.04107}, {term: 13, rate: 0.04194}, {term: 14, rate: 0.04269}, {term: 15, rate: 0.04335}, {term: 16, rate: 0.04393}, {term: 17, rate: 0.04444}, {term: 18, rate: 0.04488}, {term: 19, rate: 0.04526}, {term: 20, rate: 0.0456}]}}
liabilities:
- name: pensions
  currency: SEK
  deaths: expected
  policies: [{product: annuity, age: 64, in_force: 2, term: 12, benefit: 13.5, count: 281}, {product: annuity, age: 65, in_force: 1, term: 7, benefit: 14, count: 318}]
  mortality: {rows: [{age: 60, q: 0.00936}, {age: 61, q: 0.01024}, {age: 62, q: 0.01121}, {age: 63, q: 0.01227}, {age: 64, q: 0.01343}, {age: 65, q: 0.01471}, {age: 66, q: 0.0161}, {age: 67, q: 0.01762}, {age: 68, q: 0.01929}, {age: 69, q: 0.02111}, {age: 70, q: 0.02311}, {age: 71, q: 0.02529}, {age: 72, q: 0.02769}, {age: 73, q: 0.03031}, {age: 74, q: 0.03317}, {age: 75, q: 0.03631}, {age: 76, q: 0.03975}, {age: 77, q: 0.04351}, {age: 78, q: 0.04762}, {age: 79, q: 0.05213}, {age: 80, q: 0.05706}, {age: 81, q: 0.06245}, {age: 82, q: 0.06836}, {age: 83, q: 0.07483}, {age: 84, q: 0.08191}, {age: 85, q: 0.08966}]}
  expenses: {per_policy: 0.68, inflation: 0.005}
- name: assurances
  currency: SEK
  deaths: expected
  policies: [{product: term, age: 64, in_force: 1, term: 13, benefit: 519, premium: 8.82, count: 113}, {product: endowment, age: 61, in_force: 4, term: 8, benefit: 107, premium: 9.63, count: 154}, {product: term, age: 62, in_force: 4, term: 14, benefit: 369, premium: 4.77, count: 227}]
  mortality: {rows: [{age: 60, q: 0.0081}, {age: 61, q: 0.00897}, {age: 62, q: 0.00993}, {age: 63, q: 0.01099}, {age: 64, q: 0.01217}, {age: 65, q: 0.01347}, {age: 66, q: 0.01492}, {age: 67, q: 0.01651}, {age: 68, q: 0.01828}, {age: 69, q: 0.02023}, {age: 70, q: 0.0224}, {age: 71, q: 0.0248}, {age: 72, q: 0.02745}, {age: 73, q: 0.03039}, {age: 74, q: 0.03364}, {age: 75, q: 0.03724}, {age: 76, q: 0.04122}, {age: 77, q: 0.04563}, {age: 78, q: 0.05052}, {age: 79, q: 0.05592}, {age: 80, q: 0.06191}, {age: 81, q: 0.06853}, {age: 82, q: 0.07587}, {age: 83, q: 0.08398}, {age: 84, q: 0.09297}, {age: 85, q: 0.10292}]}
  expenses: {per_policy: 0.74, inflation: 0.026, of_premium: 0.045}
  lapses: [0.55, 0.48, 0.42, 0.023]
  surrender_values: [0, 0.002, 0.004, 0.006, 0.009, 0.011, 0.013, 0.015]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 964}, {time: 3, amount: 431}, {time: 4, amount: 421}, {time: 26, amount: 474}, {time: 33, amount: 833}, {time: 39, amount: 1040}, {time: 45, amount: 1050}]}
- {name: claims_2, currency: SEK, cash_flows: [{time: 1, amount: 1770}, {time: 7, amount: 1670}, {time: 8, amount: 1950}, {time: 11, amount: 2230}, {time: 23, amount: 2760}, {time: 30, amount: 1700}]}
- {name: claims_3, currency: GBP, cash_flows: [{time: 1, amount: 180}, {time: 4, amount: 235}, {time: 7, amount: 310}, {time: 17, amount: 217}, {time: 20, amount: 280}]}
- {name: claims_4, currency: EUR, cash_flows: [{time: 1, amount: 570}, {time: 2, amount: 931}, {time: 4, amount: 551}, {time: 15, amount: 912}, {time: 27, amount: 940}, {time: 41, amount: 539}, {time: 45, amount: 993}]}
assets:
  amounts: {cash: 4130, shares: 963, private: 736, offices: 1040}
  bonds:
    holdings:
    - {issuer: State of DE, type: government, country: DE, rating: BB-, currency: EUR, face: 3310, coupon: 0.043, maturity: 6, frequency: 1, spread: 0.0145}
    - {issuer: State of GR, type: government, country: GR, rating: AA-, currency: SEK, face: 5200, coupon: 0.021, maturity: 8, frequency: 1, spread: 0.0025}
    - {issuer: State of GR, type: government, country: GR, rating: AA-, currency: EUR, face: 253, coupon: 0, maturity: 8, frequency: 1, spread: 0.002}
    - {issuer: State of SE, type: government, country: SE, rating: A, currency: SEK, face: 2020, coupon: 0.011, maturity: 17, frequency: 1, spread: 0.0029}
    - {issuer: State of GB, type: government, country: GB, rating: unrated, currency: GBP, face: 758, coupon: 0.023, maturity: 5, frequency: 1, spread: 0.0103}
    - {issuer: State of CA, type: government, country: CA, rating: BB-, currency: GBP, face: 651, coupon: 0.03, maturity: 14, frequency: 1, spread: 0.0089}
    - {issuer: European Investment Bank, type: supranational, rating: AAA, currency: GBP, face: 542, coupon: 0.039, maturity: 7, frequency: 1, spread: 0.0012}
    - {issuer: Alder Bank, type: covered bond, rating: AA, currency: EUR, face: 2030, coupon: 0.01, maturity: 6, frequency: 1, spread: 0.0012}
    - {issuer: Alder Bank, rating: A, currency: EUR, face: 239, coupon: 0.023, maturity: 27, frequency: 1, spread: 0.0088}
    - {issuer: Birch Bank, type: covered bond, rating: BBB, currency: EUR, face: 553, coupon: 0.018, maturity: 5, frequency: 1, spread: 0.0089}
    - {issuer: Birch Bank, rating: A+, currency: SEK, face: 1270, coupon: 0, maturity: 8, frequency: 1, spread: 0.008}
    - {issuer: Cedar, rating: AA-, currency: SEK, face: 5520, coupon: 0.007, maturity: 29, frequency: 1, spread: 0.0034}
    - {issuer: Cedar, rating: unrated, currency: EUR, face: 801, coupon: 0, maturity: 3, frequency: 1, spread: 0.0288}
    - {issuer: Damson, rating: BB, currency: EUR, face: 229, coupon: 0.05, maturity: 5, frequency: 1, spread: 0.0251}
    - {issuer: Damson, rating: AA+, currency: SEK, face: 5320, coupon: 0.011, maturity: 13, frequency: 1, spread: 0.0049}
    - {issuer: Elm, rating: AAA, currency: EUR, face: 77.6, coupon: 0.024, maturity: 20, frequency: 1, spread: 0.0017}
    - {issuer: Fir, rating: BBB, currency: EUR, face: 213, coupon: 0.013, maturity: 1, frequency: 1, spread: 0.0169}
    - {issuer: Fir, rating: unrated, currency: EUR, face: 212, coupon: 0.038, maturity: 9, frequency: 1, spread: 0.0278}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: -0.0389
      segments: {claims_1: general_liability, claims_2: miscellaneous_financial_loss, claims_3: other_motor, claims_4: general_liability}
      premiums: {claims_1: 5110, claims_2: 1460, claims_3: 859, assurances: 3560}
      non_proportional_cover: [claims_1, claims_2, claims_4]
