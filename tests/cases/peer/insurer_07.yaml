# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
name: insurer_07
valuation_date: 2025-12-31
currency: EUR
curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.01589}, {term: 2, rate: 0.01692}, {term: 3, rate: 0.0179}, {term: 4, rate: 0.01881}, {term: 5, rate: 0.01966}, {term: 6, rate: 0.02044}, {term: 7, rate: 0.02116}, {term: 8, rate: 0.02182}, {term: 9, rate: 0.02242}, {term: 10, rate: 0.02296}, {term: 11, rate: 0.02345}, {term: 12, rate: 0.02389}, {term: 13, rate: 0.02428}, {term: 14, rate: 0.02463}, {term: 15, rate: 0.02495}, {term: 16, rate: 0.02523}, {term: 17, rate: 0.02548}, {term: 18, rate: 0.02571}, {term: 19, rate: 0.0259}, {term: 20, rate: 0.02608}]}
currencies:
  JPY: {rate: 0.00572, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: -0.00346}, {term: 2, rate: -0.00154}, {term: 3, rate: 0.00024}, {term: 4, rate: 0.00189}, {term: 5, rate: 0.00342}, {term: 6, rate: 0.00483}, {term: 7, rate: 0.00612}, {term: 8, rate: 0.00731}, {term: 9, rate: 0.00839}, {term: 10, rate: 0.00939}, {term: 11, rate: 0.01029}, {term: 12, rate: 0.01112}, {term: 13, rate: 0.01187}, {term: 14, rate: 0.01256}, {term: 15, rate: 0.01318}, {term: 16, rate: 0.01374}, {term: 17, rate: 0.01425}, {term: 18, rate: 0.01471}, {term: 19, rate: 0.01513}, {term: 20, rate: 0.0155}]}}
  CHF: {rate: 1.12, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: -0.00263}, {term: 2, rate: -0.0021}, {term: 3, rate: -0.00158}, {term: 4, rate: -0.00109}, {term: 5, rate: -0.00063}, {term: 6, rate: -0.00021}, {term: 7, rate: 0.00016}, {term: 8, rate: 0.0005}, {term: 9, rate: 0.00079}, {term: 10, rate: 0.00104}, {term: 11, rate: 0.00125}, {term: 12, rate: 0.00144}, {term: 13, rate: 0.0016}, {term: 14, rate: 0.00173}, {term: 15, rate: 0.00184}, {term: 16, rate: 0.00194}, {term: 17, rate: 0.00202}, {term: 18, rate: 0.00209}, {term: 19, rate: 0.00214}, {term: 20, rate: 0.00219}, {term: 21, rate: 0.00223}, {term: 22, rate: 0.00226}, {term: 23, rate: 0.00221}, {term: 24, rate: 0.00215}, {term: 25, rate: 0.00209}]}}
liabilities:
- name: pensions
  currency: JPY
  deaths: expected
  policies: [{product: annuity, age: 66, in_force: 0, term: 11, benefit: 231, count: 177}, {product: annuity, age: 63, in_force: 2, term: 14, benefit: 163, count: 170}]
  mortality: {rows: [{age: 60, q: 0.00866}, {age: 61, q: 0.00945}, {age: 62, q: 0.0103}, {age: 63, q: 0.01123}, {age: 64, q: 0.01224}, {age: 65, q: 0.01335}, {age: 66, q: 0.01455}, {age: 67, q: 0.01586}, {age: 68, q: 0.0173}, {age: 69, q: 0.01886}, {age: 70, q: 0.02056}, {age: 71, q: 0.02241}, {age: 72, q: 0.02443}, {age: 73, q: 0.02664}, {age: 74, q: 0.02904}, {age: 75, q: 0.03166}, {age: 76, q: 0.03452}, {age: 77, q: 0.03764}, {age: 78, q: 0.04103}, {age: 79, q: 0.04473}, {age: 80, q: 0.04877}, {age: 81, q: 0.05317}, {age: 82, q: 0.05797}, {age: 83, q: 0.0632}, {age: 84, q: 0.0689}, {age: 85, q: 0.07512}]}
  expenses: {per_policy: 6.4, inflation: 0.019}
- name: assurances
  currency: CHF
  deaths: expected
  policies: [{product: term, age: 61, in_force: 2, term: 15, benefit: 50.6, premium: 1.82, count: 103}, {product: endowment, age: 60, in_force: 0, term: 13, benefit: 11.8, premium: 1.09, count: 143}, {product: endowment, age: 60, in_force: 4, term: 14, benefit: 6.72, premium: 0.507, count: 151}]
  mortality: {rows: [{age: 60, q: 0.00626}, {age: 61, q: 0.00686}, {age: 62, q: 0.00752}, {age: 63, q: 0.00824}, {age: 64, q: 0.00903}, {age: 65, q: 0.0099}, {age: 66, q: 0.01085}, {age: 67, q: 0.01189}, {age: 68, q: 0.01302}, {age: 69, q: 0.01427}, {age: 70, q: 0.01564}, {age: 71, q: 0.01714}, {age: 72, q: 0.01878}, {age: 73, q: 0.02058}, {age: 74, q: 0.02256}, {age: 75, q: 0.02472}, {age: 76, q: 0.02709}, {age: 77, q: 0.02968}, {age: 78, q: 0.03253}, {age: 79, q: 0.03564}, {age: 80, q: 0.03906}, {age: 81, q: 0.0428}, {age: 82, q: 0.04691}, {age: 83, q: 0.0514}, {age: 84, q: 0.05633}, {age: 85, q: 0.06172}]}
  expenses: {per_policy: 0.037, inflation: 0.019, of_premium: 0.049}
  lapses: [0.101, 0.1, 0.099, 0.067]
  surrender_values: [0, 0.009, 0.018, 0.027, 0.035, 0.044, 0.053, 0.062]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 209}, {time: 2, amount: 132}, {time: 8, amount: 333}, {time: 16, amount: 182}, {time: 17, amount: 292}]}
- {name: claims_2, currency: JPY, cash_flows: [{time: 1, amount: 78800}, {time: 6, amount: 85900}, {time: 7, amount: 31900}, {time: 19, amount: 52800}, {time: 20, amount: 85900}]}
- {name: claims_3, currency: CHF, cash_flows: [{time: 1, amount: 688}, {time: 2, amount: 514}, {time: 4, amount: 493}, {time: 11, amount: 657}, {time: 16, amount: 450}]}
- {name: claims_4, currency: EUR, cash_flows: [{time: 1, amount: 371}, {time: 4, amount: 351}, {time: 6, amount: 486}, {time: 15, amount: 383}, {time: 18, amount: 426}]}
assets:
  amounts: {cash: 3350, shares: 175, private: 594, offices: 524}
  bonds:
    holdings:
    - {issuer: State of FR, type: government, country: FR, rating: A+, currency: EUR, face: 3320, coupon: 0.017, maturity: 4, frequency: 1, spread: 0.0033}
    - {issuer: State of GR, type: government, country: GR, rating: AA+, currency: CHF, face: 713, coupon: 0.022, maturity: 1, frequency: 1, spread: 0.0013}
    - {issuer: State of JP, type: government, country: JP, rating: CCC, currency: JPY, face: 126000, coupon: 0.062, maturity: 12, frequency: 1, spread: 0.0399}
    - {issuer: State of CH, type: government, country: CH, rating: AA, currency: CHF, face: 996, coupon: 0.019, maturity: 13, frequency: 1, spread: 0.0021}
    - {issuer: State of KR, type: government, country: KR, rating: BB+, currency: JPY, face: 127000, coupon: 0.041, maturity: 18, frequency: 1, spread: 0.0175}
    - {issuer: European Investment Bank, type: supranational, rating: AAA, currency: JPY, face: 123000, coupon: 0.019, maturity: 14, frequency: 1, spread: 0.0007}
    - {issuer: Alder Bank, type: covered bond, rating: A-, currency: EUR, face: 138, coupon: 0, maturity: 16, frequency: 1, spread: 0.0031}
    - {issuer: Alder Bank, type: covered bond, rating: AA, currency: EUR, face: 192, coupon: 0.03, maturity: 10, frequency: 1, spread: 0.0021}
    - {issuer: Cedar, rating: CCC, currency: EUR, face: 717, coupon: 0.063, maturity: 2, frequency: 1, spread: 0.0818}
    - {issuer: Cedar, rating: AA, currency: EUR, face: 620, coupon: 0, maturity: 1, frequency: 1, spread: 0.0042}
    - {issuer: Damson, rating: B, currency: CHF, face: 720, coupon: 0, maturity: 13, frequency: 1, spread: 0.038}
    - {issuer: Elm, rating: AAA, currency: EUR, face: 384, coupon: 0.019, maturity: 6, frequency: 1, spread: 0.0017}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: 0.0067
      segments: {claims_1: fire_and_property, claims_2: legal_expenses, claims_3: non_proportional_property, claims_4: fire_and_property}
      premiums: {claims_1: 1830, claims_2: 72900, claims_3: 3060, assurances: 420}
