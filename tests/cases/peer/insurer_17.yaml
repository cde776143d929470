# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
name: insurer_17
valuation_date: 2027-12-31
currency: EUR
curve: {compounding: annual, units: decimal, extrapolation: {method: ultimate_forward_rate, ultimate_forward_rate: 0.0345, first_smoothing_point: 20, alpha: 0.11, weights: {20: 0.7, 25: 0.07, 30: 0.23}}, rows: [{term: 1, rate: 0.01129}, {term: 2, rate: 0.01232}, {term: 3, rate: 0.01317}, {term: 4, rate: 0.01387}, {term: 5, rate: 0.01443}, {term: 6, rate: 0.01488}, {term: 7, rate: 0.01525}, {term: 8, rate: 0.01554}, {term: 9, rate: 0.01577}, {term: 10, rate: 0.01594}, {term: 11, rate: 0.01608}, {term: 12, rate: 0.01618}, {term: 13, rate: 0.01625}, {term: 14, rate: 0.0163}, {term: 15, rate: 0.01634}, {term: 16, rate: 0.01636}, {term: 17, rate: 0.01636}, {term: 18, rate: 0.01636}, {term: 19, rate: 0.01635}, {term: 20, rate: 0.01634}, {term: 25, rate: 0.016}, {term: 30, rate: 0.01549}]}
currencies:
  GBP: {rate: 1.08, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.03182}, {term: 2, rate: 0.03211}, {term: 3, rate: 0.03241}, {term: 4, rate: 0.0327}, {term: 5, rate: 0.03298}, {term: 6, rate: 0.03325}, {term: 7, rate: 0.0335}, {term: 8, rate: 0.03374}, {term: 9, rate: 0.03396}, {term: 10, rate: 0.03416}, {term: 11, rate: 0.03435}, {term: 12, rate: 0.03451}, {term: 13, rate: 0.03467}, {term: 14, rate: 0.0348}, {term: 15, rate: 0.03493}, {term: 16, rate: 0.03504}, {term: 17, rate: 0.03514}, {term: 18, rate: 0.03523}, {term: 19, rate: 0.03531}, {term: 20, rate: 0.03538}]}}
  SEK: {rate: 0.0846, curve: {compounding: annual, units: decimal, extrapolation: {method: ultimate_forward_rate, ultimate_forward_rate: 0.033, first_smoothing_point: 10, alpha: 0.4, weights: {10: 0.31, 15: 0.09, 20: 0.6}}, rows: [{term: 1, rate: 0.00293}, {term: 2, rate: 0.00485}, {term: 3, rate: 0.00661}, {term: 4, rate: 0.00822}, {term: 5, rate: 0.00969}, {term: 6, rate: 0.01104}, {term: 7, rate: 0.01227}, {term: 8, rate: 0.01339}, {term: 9, rate: 0.01442}, {term: 10, rate: 0.01535}, {term: 15, rate: 0.01893}, {term: 20, rate: 0.02116}]}}
  JPY: {rate: 0.00589, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.00043}, {term: 2, rate: 0.00157}, {term: 3, rate: 0.00251}, {term: 4, rate: 0.00329}, {term: 5, rate: 0.00393}, {term: 6, rate: 0.00446}, {term: 7, rate: 0.0049}, {term: 8, rate: 0.00527}, {term: 9, rate: 0.00557}, {term: 10, rate: 0.00582}, {term: 11, rate: 0.00603}, {term: 12, rate: 0.0062}, {term: 13, rate: 0.00634}, {term: 14, rate: 0.00645}, {term: 15, rate: 0.00655}, {term: 16, rate: 0.00663}, {term: 17, rate: 0.0067}, {term: 18, rate: 0.00675}, {term: 19, rate: 0.0068}, {term: 20, rate: 0.00683}]}}
liabilities:
- name: pensions
  currency: SEK
  deaths: expected
  policies: [{product: annuity, age: 68, in_force: 0, term: 14, benefit: 7.32, count: 120}, {product: annuity, age: 68, in_force: 1, term: 11, benefit: 12.9, count: 129}]
  mortality: {rows: [{age: 60, q: 0.01151}, {age: 61, q: 0.01277}, {age: 62, q: 0.01417}, {age: 63, q: 0.01573}, {age: 64, q: 0.01745}, {age: 65, q: 0.01936}, {age: 66, q: 0.02149}, {age: 67, q: 0.02384}, {age: 68, q: 0.02645}, {age: 69, q: 0.02935}, {age: 70, q: 0.03257}, {age: 71, q: 0.03614}, {age: 72, q: 0.0401}, {age: 73, q: 0.0445}, {age: 74, q: 0.04938}, {age: 75, q: 0.05479}, {age: 76, q: 0.0608}, {age: 77, q: 0.06746}, {age: 78, q: 0.07486}, {age: 79, q: 0.08306}, {age: 80, q: 0.09217}, {age: 81, q: 0.10227}, {age: 82, q: 0.11348}, {age: 83, q: 0.12592}, {age: 84, q: 0.13973}, {age: 85, q: 0.15505}]}
  expenses: {per_policy: 0.56, inflation: 0.014}
- name: assurances
  currency: SEK
  deaths: expected
  policies: [{product: term, age: 64, in_force: 2, term: 15, benefit: 589, premium: 9.13, count: 110}, {product: endowment, age: 60, in_force: 4, term: 15, benefit: 128, premium: 7.65, count: 93}, {product: term, age: 62, in_force: 2, term: 15, benefit: 263, premium: 5.81, count: 190}]
  mortality: {rows: [{age: 60, q: 0.00699}, {age: 61, q: 0.00763}, {age: 62, q: 0.00833}, {age: 63, q: 0.0091}, {age: 64, q: 0.00994}, {age: 65, q: 0.01085}, {age: 66, q: 0.01185}, {age: 67, q: 0.01294}, {age: 68, q: 0.01413}, {age: 69, q: 0.01543}, {age: 70, q: 0.01685}, {age: 71, q: 0.0184}, {age: 72, q: 0.02009}, {age: 73, q: 0.02194}, {age: 74, q: 0.02396}, {age: 75, q: 0.02617}, {age: 76, q: 0.02858}, {age: 77, q: 0.03121}, {age: 78, q: 0.03408}, {age: 79, q: 0.03722}, {age: 80, q: 0.04064}, {age: 81, q: 0.04438}, {age: 82, q: 0.04847}, {age: 83, q: 0.05293}, {age: 84, q: 0.0578}, {age: 85, q: 0.06312}]}
  expenses: {per_policy: 0.48, inflation: 0.03, of_premium: 0.041}
  lapses: [0.135, 0.13, 0.074, 0.067]
  surrender_values: [0, 0.018, 0.037, 0.055, 0.073, 0.091, 0.11, 0.128]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 155}, {time: 2, amount: 163}, {time: 7, amount: 402}, {time: 13, amount: 172}, {time: 24, amount: 242}, {time: 26, amount: 160}, {time: 70, amount: 184}]}
- {name: claims_2, currency: GBP, cash_flows: [{time: 1, amount: 212}, {time: 2, amount: 127}, {time: 5, amount: 198}, {time: 14, amount: 92.1}, {time: 16, amount: 152}]}
- {name: claims_3, currency: SEK, cash_flows: [{time: 1, amount: 5250}, {time: 5, amount: 2410}, {time: 8, amount: 3000}, {time: 16, amount: 2530}, {time: 19, amount: 4340}, {time: 25, amount: 4430}, {time: 30, amount: 3060}]}
assets:
  amounts: {cash: 1190, shares: 1090, private: 713, offices: 825}
  bonds:
    holdings:
    - {issuer: State of FR, type: government, country: FR, rating: AAA, currency: EUR, face: 1720, coupon: 0.033, maturity: 10, frequency: 1, spread: 0.0011}
    - {issuer: State of IT, type: government, country: IT, rating: BBB, currency: GBP, face: 74.5, coupon: 0.033, maturity: 11, frequency: 1, spread: 0.0059}
    - {issuer: State of IT, type: government, country: IT, rating: BBB, currency: EUR, face: 653, coupon: 0.022, maturity: 3, frequency: 1, spread: 0.0075}
    - {issuer: State of GB, type: government, country: GB, rating: AAA, currency: GBP, face: 589, coupon: 0.021, maturity: 6, frequency: 1, spread: 0.0012}
    - {issuer: State of SE, type: government, country: SE, rating: AA+, currency: SEK, face: 2960, coupon: 0.036, maturity: 8, frequency: 1, spread: 0.0018}
    - {issuer: State of JP, type: government, country: JP, rating: B-, currency: JPY, face: 9480, coupon: 0.028, maturity: 2, frequency: 1, spread: 0.0263}
    - {issuer: State of TR, type: government, country: TR, rating: AAA, currency: EUR, face: 262, coupon: 0.018, maturity: 4, frequency: 1, spread: 0.0009}
    - {issuer: European Investment Bank, type: supranational, rating: AAA, currency: EUR, face: 799, coupon: 0.03, maturity: 6, frequency: 1, spread: 0.0012}
    - {issuer: Alder Bank, type: covered bond, rating: unrated, currency: EUR, face: 559, coupon: 0.047, maturity: 4, frequency: 1, spread: 0.0151}
    - {issuer: Alder Bank, type: covered bond, rating: A-, currency: SEK, face: 8030, coupon: 0.012, maturity: 17, frequency: 1, spread: 0.0024}
    - {issuer: Alder Bank, rating: A-, currency: EUR, face: 89.1, coupon: 0.023, maturity: 38, frequency: 1, spread: 0.0052}
    - {issuer: Cedar, rating: BB+, currency: JPY, face: 37900, coupon: 0.038, maturity: 18, frequency: 1, spread: 0.0272}
    - {issuer: Damson, rating: B, currency: GBP, face: 63.7, coupon: 0, maturity: 1, frequency: 1, spread: 0.0506}
    - {issuer: Elm, rating: AA-, currency: EUR, face: 658, coupon: 0.03, maturity: 3, frequency: 1, spread: 0.0051}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: 0.0544
      segments: {claims_1: general_liability, claims_2: assistance, claims_3: fire_and_property}
      premiums: {claims_1: 2040, claims_2: 227, claims_3: 6050, assurances: 2820}
