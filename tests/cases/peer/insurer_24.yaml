# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
# The package has no table for covered bonds in 2027, so its table of 2016 is used.
name: insurer_24
valuation_date: 2027-12-31
currency: EUR
curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.02368}, {term: 2, rate: 0.02368}, {term: 3, rate: 0.02372}, {term: 4, rate: 0.02378}, {term: 5, rate: 0.02385}, {term: 6, rate: 0.02394}, {term: 7, rate: 0.02403}, {term: 8, rate: 0.02412}, {term: 9, rate: 0.02422}, {term: 10, rate: 0.02431}, {term: 11, rate: 0.0244}, {term: 12, rate: 0.02448}, {term: 13, rate: 0.02456}, {term: 14, rate: 0.02464}, {term: 15, rate: 0.02471}, {term: 16, rate: 0.02477}, {term: 17, rate: 0.02483}, {term: 18, rate: 0.02489}, {term: 19, rate: 0.02494}, {term: 20, rate: 0.02499}]}
currencies:
  GBP: {rate: 1.17, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.02653}, {term: 2, rate: 0.02952}, {term: 3, rate: 0.03207}, {term: 4, rate: 0.03426}, {term: 5, rate: 0.03613}, {term: 6, rate: 0.03774}, {term: 7, rate: 0.03911}, {term: 8, rate: 0.04029}, {term: 9, rate: 0.0413}, {term: 10, rate: 0.04217}, {term: 11, rate: 0.04291}, {term: 12, rate: 0.04354}, {term: 13, rate: 0.04409}, {term: 14, rate: 0.04455}, {term: 15, rate: 0.04495}, {term: 16, rate: 0.04529}, {term: 17, rate: 0.04558}, {term: 18, rate: 0.04584}, {term: 19, rate: 0.04605}, {term: 20, rate: 0.04623}]}}
  SEK: {rate: 0.0901, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.01328}, {term: 2, rate: 0.01797}, {term: 3, rate: 0.02149}, {term: 4, rate: 0.02411}, {term: 5, rate: 0.02603}, {term: 6, rate: 0.02742}, {term: 7, rate: 0.02842}, {term: 8, rate: 0.02911}, {term: 9, rate: 0.02957}, {term: 10, rate: 0.02986}, {term: 11, rate: 0.03004}, {term: 12, rate: 0.03012}, {term: 13, rate: 0.03014}, {term: 14, rate: 0.03012}, {term: 15, rate: 0.03007}, {term: 16, rate: 0.03001}, {term: 17, rate: 0.02993}, {term: 18, rate: 0.02985}, {term: 19, rate: 0.02977}, {term: 20, rate: 0.02969}]}}
liabilities:
- name: pensions
  currency: EUR
  deaths: expected
  policies: [{product: annuity, age: 63, in_force: 0, term: 10, benefit: 1.48, count: 26}, {product: annuity, age: 61, in_force: 0, term: 10, benefit: 1.3, count: 28}]
  mortality: {rows: [{age: 60, q: 0.00871}, {age: 61, q: 0.00972}, {age: 62, q: 0.01085}, {age: 63, q: 0.01211}, {age: 64, q: 0.01352}, {age: 65, q: 0.01509}, {age: 66, q: 0.01685}, {age: 67, q: 0.0188}, {age: 68, q: 0.02099}, {age: 69, q: 0.02343}, {age: 70, q: 0.02615}, {age: 71, q: 0.02919}, {age: 72, q: 0.03259}, {age: 73, q: 0.03637}, {age: 74, q: 0.0406}, {age: 75, q: 0.04532}, {age: 76, q: 0.05059}, {age: 77, q: 0.05647}, {age: 78, q: 0.06304}, {age: 79, q: 0.07037}, {age: 80, q: 0.07855}, {age: 81, q: 0.08768}, {age: 82, q: 0.09787}, {age: 83, q: 0.10925}, {age: 84, q: 0.12194}, {age: 85, q: 0.13612}]}
  expenses: {per_policy: 0.076, inflation: 0.029}
- name: assurances
  currency: EUR
  deaths: expected
  policies: [{product: term, age: 60, in_force: 1, term: 14, benefit: 41.9, premium: 0.798, count: 34}, {product: endowment, age: 61, in_force: 0, term: 9, benefit: 9.03, premium: 1.21, count: 50}, {product: term, age: 60, in_force: 2, term: 15, benefit: 20.6, premium: 0.18, count: 24}]
  mortality: {rows: [{age: 60, q: 0.00982}, {age: 61, q: 0.01071}, {age: 62, q: 0.01168}, {age: 63, q: 0.01274}, {age: 64, q: 0.01389}, {age: 65, q: 0.01515}, {age: 66, q: 0.01653}, {age: 67, q: 0.01803}, {age: 68, q: 0.01966}, {age: 69, q: 0.02144}, {age: 70, q: 0.02339}, {age: 71, q: 0.02551}, {age: 72, q: 0.02782}, {age: 73, q: 0.03034}, {age: 74, q: 0.0331}, {age: 75, q: 0.0361}, {age: 76, q: 0.03937}, {age: 77, q: 0.04294}, {age: 78, q: 0.04683}, {age: 79, q: 0.05108}, {age: 80, q: 0.05571}, {age: 81, q: 0.06076}, {age: 82, q: 0.06627}, {age: 83, q: 0.07228}, {age: 84, q: 0.07883}, {age: 85, q: 0.08598}]}
  expenses: {per_policy: 0.027, inflation: 0.03, of_premium: 0.014}
  lapses: [0.133, 0.115, 0.1, 0.075]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 94.6}, {time: 5, amount: 99.1}, {time: 6, amount: 94.7}, {time: 11, amount: 101}, {time: 19, amount: 61.2}]}
- {name: claims_2, currency: GBP, cash_flows: [{time: 1, amount: 78.3}, {time: 3, amount: 30.2}, {time: 6, amount: 82.3}, {time: 11, amount: 47.9}, {time: 19, amount: 60.6}]}
- {name: claims_3, currency: SEK, cash_flows: [{time: 1, amount: 1830}, {time: 6, amount: 1150}, {time: 7, amount: 834}, {time: 10, amount: 1390}, {time: 18, amount: 1360}]}
assets:
  amounts: {cash: 3400, shares: 350, private: 1130, offices: 1140}
  bonds:
    holdings:
    - {issuer: State of IT, type: government, country: IT, rating: AAA, currency: EUR, face: 2400, coupon: 0, maturity: 16, frequency: 1, spread: 0.0011}
    - {issuer: State of FR, type: government, country: FR, rating: AA-, currency: SEK, face: 5970, coupon: 0.012, maturity: 6, frequency: 1, spread: 0.0021}
    - {issuer: State of FR, type: government, country: FR, rating: AA-, currency: EUR, face: 161, coupon: 0.014, maturity: 12, frequency: 1, spread: 0.0014}
    - {issuer: State of GB, type: government, country: GB, rating: AAA, currency: GBP, face: 448, coupon: 0.033, maturity: 5, frequency: 1, spread: 0.0007}
    - {issuer: State of SE, type: government, country: SE, rating: AAA, currency: SEK, face: 1400, coupon: 0.02, maturity: 5, frequency: 1, spread: 0.0007}
    - {issuer: State of MX, type: government, country: MX, rating: BBB+, currency: EUR, face: 279, coupon: 0.013, maturity: 5, frequency: 1, spread: 0.0082}
    - {issuer: Alder Bank, type: covered bond, rating: AAA, currency: EUR, face: 154, coupon: 0.007, maturity: 1, frequency: 1, spread: 0.001}
    - {issuer: Alder Bank, rating: A-, currency: EUR, face: 783, coupon: 0, maturity: 4, frequency: 1, spread: 0.0048}
    - {issuer: Birch Bank, type: covered bond, rating: AAA, currency: EUR, face: 482, coupon: 0.03, maturity: 13, frequency: 1, spread: 0.0013}
    - {issuer: Birch Bank, type: covered bond, rating: AA, currency: GBP, face: 469, coupon: 0, maturity: 8, frequency: 1, spread: 0.0025}
    - {issuer: Birch Bank, rating: A-, currency: SEK, face: 6300, coupon: 0.03, maturity: 4, frequency: 1, spread: 0.0083}
    - {issuer: Cedar, rating: B+, currency: EUR, face: 613, coupon: 0.039, maturity: 3, frequency: 1, spread: 0.0304}
    - {issuer: Damson, rating: AAA, currency: EUR, face: 500, coupon: 0.032, maturity: 12, frequency: 1, spread: 0.0022}
    - {issuer: Elm, rating: CCC, currency: SEK, face: 1730, coupon: 0, maturity: 4, frequency: 1, spread: 0.0725}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: -0.109
      segments: {claims_1: motor_liability, claims_2: legal_expenses, claims_3: fire_and_property}
      premiums: {claims_1: 148, claims_2: 193, claims_3: 5400, assurances: 92}
