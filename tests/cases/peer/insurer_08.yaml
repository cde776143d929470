# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
name: insurer_08
valuation_date: 2025-06-30
currency: EUR
curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: -0.00596}, {term: 2, rate: 0.00125}, {term: 3, rate: 0.00679}, {term: 4, rate: 0.01104}, {term: 5, rate: 0.01429}, {term: 6, rate: 0.01676}, {term: 7, rate: 0.01865}, {term: 8, rate: 0.02007}, {term: 9, rate: 0.02115}, {term: 10, rate: 0.02196}, {term: 11, rate: 0.02256}, {term: 12, rate: 0.02301}, {term: 13, rate: 0.02334}, {term: 14, rate: 0.02358}, {term: 15, rate: 0.02375}, {term: 16, rate: 0.02388}, {term: 17, rate: 0.02396}, {term: 18, rate: 0.02402}, {term: 19, rate: 0.02406}, {term: 20, rate: 0.02409}, {term: 21, rate: 0.0241}, {term: 22, rate: 0.02411}, {term: 23, rate: 0.02404}, {term: 24, rate: 0.02395}, {term: 25, rate: 0.02387}, {term: 26, rate: 0.02379}, {term: 27, rate: 0.0237}, {term: 28, rate: 0.02362}, {term: 29, rate: 0.02353}, {term: 30, rate: 0.02345}, {term: 31, rate: 0.02336}, {term: 32, rate: 0.02328}, {term: 33, rate: 0.0232}, {term: 34, rate: 0.02311}, {term: 35, rate: 0.02303}, {term: 36, rate: 0.02295}, {term: 37, rate: 0.02286}, {term: 38, rate: 0.02278}, {term: 39, rate: 0.0227}, {term: 40, rate: 0.02262}]}
currencies:
  SEK: {rate: 0.0925, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.0027}, {term: 2, rate: 0.00619}, {term: 3, rate: 0.0089}, {term: 4, rate: 0.01102}, {term: 5, rate: 0.01265}, {term: 6, rate: 0.01392}, {term: 7, rate: 0.0149}, {term: 8, rate: 0.01566}, {term: 9, rate: 0.01623}, {term: 10, rate: 0.01668}, {term: 11, rate: 0.01701}, {term: 12, rate: 0.01727}, {term: 13, rate: 0.01746}, {term: 14, rate: 0.01761}, {term: 15, rate: 0.01771}, {term: 16, rate: 0.01779}, {term: 17, rate: 0.01785}, {term: 18, rate: 0.01789}, {term: 19, rate: 0.01792}, {term: 20, rate: 0.01794}]}}
  GBP: {rate: 1.24, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.01426}, {term: 2, rate: 0.01651}, {term: 3, rate: 0.01854}, {term: 4, rate: 0.02036}, {term: 5, rate: 0.02199}, {term: 6, rate: 0.02345}, {term: 7, rate: 0.02476}, {term: 8, rate: 0.02593}, {term: 9, rate: 0.02698}, {term: 10, rate: 0.02792}, {term: 11, rate: 0.02876}, {term: 12, rate: 0.02951}, {term: 13, rate: 0.03018}, {term: 14, rate: 0.03077}, {term: 15, rate: 0.03131}, {term: 16, rate: 0.03178}, {term: 17, rate: 0.03221}, {term: 18, rate: 0.03258}, {term: 19, rate: 0.03292}, {term: 20, rate: 0.03322}, {term: 21, rate: 0.03349}, {term: 22, rate: 0.03373}, {term: 23, rate: 0.03386}, {term: 24, rate: 0.03397}, {term: 25, rate: 0.03406}]}}
  USD: {rate: 0.906, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.03237}, {term: 2, rate: 0.03346}, {term: 3, rate: 0.03439}, {term: 4, rate: 0.03516}, {term: 5, rate: 0.03582}, {term: 6, rate: 0.03637}, {term: 7, rate: 0.03684}, {term: 8, rate: 0.03723}, {term: 9, rate: 0.03756}, {term: 10, rate: 0.03784}, {term: 11, rate: 0.03807}, {term: 12, rate: 0.03827}, {term: 13, rate: 0.03844}, {term: 14, rate: 0.03858}, {term: 15, rate: 0.03869}, {term: 16, rate: 0.03879}, {term: 17, rate: 0.03888}, {term: 18, rate: 0.03895}, {term: 19, rate: 0.03901}, {term: 20, rate: 0.03906}]}}
liabilities:
- name: pensions
  currency: SEK
  deaths: expected
  policies: [{product: annuity, age: 60, in_force: 2, term: 7, benefit: 14.7, count: 26}, {product: annuity, age: 70, in_force: 1, term: 11, benefit: 17.8, count: 69}]
  mortality: {rows: [{age: 60, q: 0.0086}, {age: 61, q: 0.00939}, {age: 62, q: 0.01026}, {age: 63, q: 0.0112}, {age: 64, q: 0.01224}, {age: 65, q: 0.01337}, {age: 66, q: 0.0146}, {age: 67, q: 0.01595}, {age: 68, q: 0.01742}, {age: 69, q: 0.01902}, {age: 70, q: 0.02078}, {age: 71, q: 0.0227}, {age: 72, q: 0.02479}, {age: 73, q: 0.02708}, {age: 74, q: 0.02958}, {age: 75, q: 0.03231}, {age: 76, q: 0.03529}, {age: 77, q: 0.03854}, {age: 78, q: 0.0421}, {age: 79, q: 0.04599}, {age: 80, q: 0.05023}, {age: 81, q: 0.05486}, {age: 82, q: 0.05993}, {age: 83, q: 0.06545}, {age: 84, q: 0.07149}, {age: 85, q: 0.07809}]}
  expenses: {per_policy: 0.57, inflation: 0.012}
- name: assurances
  currency: GBP
  deaths: expected
  policies: [{product: term, age: 63, in_force: 2, term: 15, benefit: 23.8, premium: 0.291, count: 59}, {product: endowment, age: 62, in_force: 2, term: 12, benefit: 4.94, premium: 0.369, count: 30}, {product: term, age: 63, in_force: 0, term: 10, benefit: 38, premium: 1.21, count: 46}]
  mortality: {rows: [{age: 60, q: 0.00657}, {age: 61, q: 0.00728}, {age: 62, q: 0.00806}, {age: 63, q: 0.00893}, {age: 64, q: 0.0099}, {age: 65, q: 0.01097}, {age: 66, q: 0.01215}, {age: 67, q: 0.01346}, {age: 68, q: 0.01492}, {age: 69, q: 0.01653}, {age: 70, q: 0.01831}, {age: 71, q: 0.02029}, {age: 72, q: 0.02248}, {age: 73, q: 0.02491}, {age: 74, q: 0.0276}, {age: 75, q: 0.03058}, {age: 76, q: 0.03388}, {age: 77, q: 0.03754}, {age: 78, q: 0.0416}, {age: 79, q: 0.04609}, {age: 80, q: 0.05107}, {age: 81, q: 0.05658}, {age: 82, q: 0.06269}, {age: 83, q: 0.06946}, {age: 84, q: 0.07696}, {age: 85, q: 0.08527}]}
  expenses: {per_policy: 0.027, inflation: 0.012, of_premium: 0.055}
  lapses: [0.099, 0.095, 0.064, 0.04]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 122}, {time: 2, amount: 285}, {time: 5, amount: 163}, {time: 20, amount: 132}, {time: 38, amount: 180}]}
- {name: claims_2, currency: SEK, cash_flows: [{time: 1, amount: 1700}, {time: 3, amount: 1520}, {time: 5, amount: 2980}, {time: 16, amount: 3690}, {time: 20, amount: 3080}]}
- {name: claims_3, currency: GBP, cash_flows: [{time: 1, amount: 62.7}, {time: 4, amount: 130}, {time: 6, amount: 60.6}, {time: 9, amount: 125}, {time: 16, amount: 169}]}
- {name: claims_4, currency: EUR, cash_flows: [{time: 1, amount: 54.6}, {time: 6, amount: 99.7}, {time: 7, amount: 94.7}, {time: 11, amount: 50.5}, {time: 22, amount: 77.3}]}
assets:
  amounts: {cash: 3700, shares: 898, private: 888, offices: 967}
  bonds:
    holdings:
    - {issuer: State of GR, type: government, country: GR, rating: AAA, currency: EUR, face: 3180, coupon: 0.013, maturity: 38, frequency: 1, spread: 0.0006}
    - {issuer: State of DE, type: government, country: DE, rating: BBB, currency: USD, face: 143, coupon: 0.014, maturity: 7, frequency: 1, spread: 0.0076}
    - {issuer: State of DE, type: government, country: DE, rating: BBB, currency: EUR, face: 357, coupon: 0.034, maturity: 5, frequency: 1, spread: 0.0062}
    - {issuer: State of SE, type: government, country: SE, rating: BBB, currency: SEK, face: 5520, coupon: 0.045, maturity: 14, frequency: 1, spread: 0.0066}
    - {issuer: State of GB, type: government, country: GB, rating: AAA, currency: GBP, face: 724, coupon: 0, maturity: 5, frequency: 1, spread: 0.0006}
    - {issuer: State of US, type: government, country: US, rating: A+, currency: USD, face: 1150, coupon: 0, maturity: 4, frequency: 1, spread: 0.0029}
    - {issuer: State of CA, type: government, country: CA, rating: unrated, currency: EUR, face: 367, coupon: 0, maturity: 6, frequency: 1, spread: 0.0133}
    - {issuer: Alder Bank, type: covered bond, rating: AA, currency: EUR, face: 346, coupon: 0, maturity: 1, frequency: 1, spread: 0.0026}
    - {issuer: Cedar, rating: AA-, currency: EUR, face: 695, coupon: 0.026, maturity: 2, frequency: 1, spread: 0.0051}
    - {issuer: Damson, rating: AAA, currency: GBP, face: 710, coupon: 0.023, maturity: 13, frequency: 1, spread: 0.0019}
    - {issuer: Damson, rating: A+, currency: USD, face: 553, coupon: 0.035, maturity: 6, frequency: 1, spread: 0.0056}
    - {issuer: Elm, rating: B, currency: EUR, face: 216, coupon: 0.034, maturity: 35, frequency: 1, spread: 0.0527}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: 0.0384
      segments: {claims_1: fire_and_property, claims_2: miscellaneous_financial_loss, claims_3: credit_and_suretyship, claims_4: motor_liability}
      premiums: {claims_1: 757, claims_3: 424, claims_4: 448, assurances: 83.9}
