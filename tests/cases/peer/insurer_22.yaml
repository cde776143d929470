# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
# The package has no table for covered bonds in 2027, so its table of 2016 is used.
name: insurer_22
valuation_date: 2027-09-30
currency: EUR
curve: {compounding: annual, units: decimal, extrapolation: {method: ultimate_forward_rate, ultimate_forward_rate: 0.0345, first_smoothing_point: 20, alpha: 0.11, weights: {20: 0.59, 30: 0.09, 50: 0.32}}, rows: [{term: 1, rate: 0.01871}, {term: 2, rate: 0.02043}, {term: 3, rate: 0.0217}, {term: 4, rate: 0.02261}, {term: 5, rate: 0.02325}, {term: 6, rate: 0.02368}, {term: 7, rate: 0.02394}, {term: 8, rate: 0.02409}, {term: 9, rate: 0.02414}, {term: 10, rate: 0.02412}, {term: 11, rate: 0.02405}, {term: 12, rate: 0.02395}, {term: 13, rate: 0.02383}, {term: 14, rate: 0.0237}, {term: 15, rate: 0.02356}, {term: 16, rate: 0.02342}, {term: 17, rate: 0.02328}, {term: 18, rate: 0.02315}, {term: 19, rate: 0.02302}, {term: 20, rate: 0.0229}, {term: 30, rate: 0.02151}, {term: 50, rate: 0.0196}]}
currencies:
  GBP: {rate: 1.09, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.03462}, {term: 2, rate: 0.035}, {term: 3, rate: 0.03532}, {term: 4, rate: 0.03559}, {term: 5, rate: 0.03582}, {term: 6, rate: 0.03601}, {term: 7, rate: 0.03618}, {term: 8, rate: 0.03631}, {term: 9, rate: 0.03643}, {term: 10, rate: 0.03652}, {term: 11, rate: 0.0366}, {term: 12, rate: 0.03667}, {term: 13, rate: 0.03673}, {term: 14, rate: 0.03677}, {term: 15, rate: 0.03681}, {term: 16, rate: 0.03684}, {term: 17, rate: 0.03687}, {term: 18, rate: 0.03689}, {term: 19, rate: 0.03691}, {term: 20, rate: 0.03692}]}}
  CHF: {rate: 1.01, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: -0.00295}, {term: 2, rate: 0.00012}, {term: 3, rate: 0.00203}, {term: 4, rate: 0.00315}, {term: 5, rate: 0.00372}, {term: 6, rate: 0.00394}, {term: 7, rate: 0.00393}, {term: 8, rate: 0.00379}, {term: 9, rate: 0.00357}, {term: 10, rate: 0.00332}, {term: 11, rate: 0.00306}, {term: 12, rate: 0.00281}, {term: 13, rate: 0.00257}, {term: 14, rate: 0.00236}, {term: 15, rate: 0.00217}, {term: 16, rate: 0.002}, {term: 17, rate: 0.00186}, {term: 18, rate: 0.00174}, {term: 19, rate: 0.00163}, {term: 20, rate: 0.00155}]}}
liabilities:
- name: pensions
  currency: EUR
  deaths: expected
  policies: [{product: annuity, age: 61, in_force: 1, term: 15, benefit: 1.88, count: 218}, {product: annuity, age: 69, in_force: 4, term: 10, benefit: 1.1, count: 267}]
  mortality: {rows: [{age: 60, q: 0.01105}, {age: 61, q: 0.01209}, {age: 62, q: 0.01323}, {age: 63, q: 0.01447}, {age: 64, q: 0.01583}, {age: 65, q: 0.01732}, {age: 66, q: 0.01894}, {age: 67, q: 0.02072}, {age: 68, q: 0.02267}, {age: 69, q: 0.0248}, {age: 70, q: 0.02713}, {age: 71, q: 0.02967}, {age: 72, q: 0.03246}, {age: 73, q: 0.03551}, {age: 74, q: 0.03884}, {age: 75, q: 0.04249}, {age: 76, q: 0.04648}, {age: 77, q: 0.05085}, {age: 78, q: 0.05562}, {age: 79, q: 0.06085}, {age: 80, q: 0.06656}, {age: 81, q: 0.07281}, {age: 82, q: 0.07965}, {age: 83, q: 0.08713}, {age: 84, q: 0.09532}, {age: 85, q: 0.10427}]}
  expenses: {per_policy: 0.023, inflation: 0.002}
- name: assurances
  currency: CHF
  deaths: expected
  policies: [{product: term, age: 64, in_force: 1, term: 15, benefit: 49.4, premium: 0.849, count: 147}, {product: endowment, age: 61, in_force: 0, term: 12, benefit: 12, premium: 0.777, count: 147}, {product: endowment, age: 62, in_force: 1, term: 10, benefit: 12.4, premium: 1.37, count: 174}]
  mortality: {rows: [{age: 60, q: 0.00757}, {age: 61, q: 0.00826}, {age: 62, q: 0.009}, {age: 63, q: 0.00982}, {age: 64, q: 0.01071}, {age: 65, q: 0.01167}, {age: 66, q: 0.01273}, {age: 67, q: 0.01388}, {age: 68, q: 0.01513}, {age: 69, q: 0.0165}, {age: 70, q: 0.01799}, {age: 71, q: 0.01962}, {age: 72, q: 0.02139}, {age: 73, q: 0.02333}, {age: 74, q: 0.02544}, {age: 75, q: 0.02774}, {age: 76, q: 0.03025}, {age: 77, q: 0.03298}, {age: 78, q: 0.03596}, {age: 79, q: 0.03921}, {age: 80, q: 0.04276}, {age: 81, q: 0.04662}, {age: 82, q: 0.05084}, {age: 83, q: 0.05543}, {age: 84, q: 0.06045}, {age: 85, q: 0.06591}]}
  expenses: {per_policy: 0.051, inflation: 0.001, of_premium: 0.017}
  lapses: [0.12, 0.11, 0.083, 0.024]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 521}, {time: 5, amount: 386}, {time: 6, amount: 416}, {time: 28, amount: 512}, {time: 42, amount: 438}, {time: 45, amount: 492}]}
- {name: claims_2, currency: GBP, cash_flows: [{time: 1, amount: 489}, {time: 4, amount: 362}, {time: 6, amount: 557}, {time: 12, amount: 738}, {time: 13, amount: 693}]}
- {name: claims_3, currency: CHF, cash_flows: [{time: 1, amount: 442}, {time: 4, amount: 559}, {time: 8, amount: 548}, {time: 16, amount: 496}, {time: 20, amount: 247}]}
- {name: claims_4, currency: EUR, cash_flows: [{time: 1, amount: 709}, {time: 3, amount: 944}, {time: 4, amount: 531}, {time: 28, amount: 571}, {time: 44, amount: 584}, {time: 45, amount: 838}]}
assets:
  amounts: {cash: 3730, shares: 423, private: 117, offices: 343}
  bonds:
    holdings:
    - {issuer: State of DE, type: government, country: DE, rating: BB+, currency: EUR, face: 2070, coupon: 0.035, maturity: 5, frequency: 1, spread: 0.0138}
    - {issuer: State of IT, type: government, country: IT, rating: BBB+, currency: CHF, face: 709, coupon: 0, maturity: 4, frequency: 1, spread: 0.0081}
    - {issuer: State of IT, type: government, country: IT, rating: BBB+, currency: EUR, face: 109, coupon: 0, maturity: 3, frequency: 1, spread: 0.0086}
    - {issuer: State of GB, type: government, country: GB, rating: AAA, currency: GBP, face: 629, coupon: 0.037, maturity: 14, frequency: 1, spread: 0.0009}
    - {issuer: State of CH, type: government, country: CH, rating: CCC, currency: CHF, face: 1080, coupon: 0.048, maturity: 15, frequency: 1, spread: 0.029}
    - {issuer: State of SE, type: government, country: SE, rating: AAA, currency: EUR, face: 426, coupon: 0.014, maturity: 6, frequency: 1, spread: 0.0008}
    - {issuer: State of CA, type: government, country: CA, rating: BB+, currency: GBP, face: 549, coupon: 0.036, maturity: 2, frequency: 1, spread: 0.0144}
    - {issuer: European Investment Bank, type: supranational, rating: AAA, currency: CHF, face: 1040, coupon: 0.012, maturity: 19, frequency: 1, spread: 0.0012}
    - {issuer: Alder Bank, type: covered bond, rating: AAA, currency: EUR, face: 2340, coupon: 0, maturity: 8, frequency: 1, spread: 0.0012}
    - {issuer: Alder Bank, rating: BB, currency: EUR, face: 671, coupon: 0, maturity: 1, frequency: 1, spread: 0.0217}
    - {issuer: Birch Bank, type: covered bond, rating: BBB, currency: EUR, face: 315, coupon: 0.04, maturity: 9, frequency: 1, spread: 0.0044}
    - {issuer: Birch Bank, type: covered bond, rating: AA+, currency: EUR, face: 72.7, coupon: 0.033, maturity: 4, frequency: 1, spread: 0.0025}
    - {issuer: Birch Bank, rating: A-, currency: CHF, face: 315, coupon: 0.039, maturity: 7, frequency: 1, spread: 0.0081}
    - {issuer: Cedar, rating: B-, currency: EUR, face: 91.6, coupon: 0.048, maturity: 2, frequency: 1, spread: 0.0336}
    - {issuer: Cedar, rating: CCC, currency: GBP, face: 520, coupon: 0.066, maturity: 13, frequency: 1, spread: 0.0884}
    - {issuer: Damson, rating: CCC, currency: GBP, face: 351, coupon: 0.06, maturity: 14, frequency: 1, spread: 0.055}
    - {issuer: Damson, rating: unrated, currency: EUR, face: 288, coupon: 0.036, maturity: 9, frequency: 1, spread: 0.0184}
    - {issuer: Elm, rating: AA, currency: EUR, face: 492, coupon: 0.025, maturity: 10, frequency: 1, spread: 0.0038}
    - {issuer: Elm, rating: unrated, currency: EUR, face: 488, coupon: 0.027, maturity: 9, frequency: 1, spread: 0.0177}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: -0.118
      segments: {claims_1: fire_and_property, claims_2: non_proportional_property, claims_3: credit_and_suretyship, claims_4: general_liability}
      premiums: {claims_1: 3190, claims_2: 2460, claims_3: 2370, claims_4: 3150, assurances: 477}
