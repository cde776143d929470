# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
name: insurer_03
valuation_date: 2025-12-31
currency: EUR
curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.00791}, {term: 2, rate: 0.00968}, {term: 3, rate: 0.011}, {term: 4, rate: 0.01196}, {term: 5, rate: 0.01264}, {term: 6, rate: 0.01312}, {term: 7, rate: 0.01344}, {term: 8, rate: 0.01364}, {term: 9, rate: 0.01376}, {term: 10, rate: 0.0138}, {term: 11, rate: 0.01381}, {term: 12, rate: 0.01377}, {term: 13, rate: 0.01372}, {term: 14, rate: 0.01366}, {term: 15, rate: 0.01358}, {term: 16, rate: 0.01351}, {term: 17, rate: 0.01343}, {term: 18, rate: 0.01336}, {term: 19, rate: 0.01328}, {term: 20, rate: 0.01322}, {term: 21, rate: 0.01316}, {term: 22, rate: 0.0131}, {term: 23, rate: 0.01297}, {term: 24, rate: 0.01284}, {term: 25, rate: 0.01272}, {term: 26, rate: 0.0126}, {term: 27, rate: 0.01249}, {term: 28, rate: 0.01238}, {term: 29, rate: 0.01227}, {term: 30, rate: 0.01217}, {term: 31, rate: 0.01207}, {term: 32, rate: 0.01197}, {term: 33, rate: 0.01188}, {term: 34, rate: 0.01178}, {term: 35, rate: 0.01169}, {term: 36, rate: 0.0116}, {term: 37, rate: 0.01151}, {term: 38, rate: 0.01142}, {term: 39, rate: 0.01134}, {term: 40, rate: 0.01125}]}
currencies:
  CHF: {rate: 1.03, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: -0.00359}, {term: 2, rate: -0.0022}, {term: 3, rate: -0.00098}, {term: 4, rate: 0.00007}, {term: 5, rate: 0.001}, {term: 6, rate: 0.0018}, {term: 7, rate: 0.0025}, {term: 8, rate: 0.00311}, {term: 9, rate: 0.00364}, {term: 10, rate: 0.0041}, {term: 11, rate: 0.00451}, {term: 12, rate: 0.00486}, {term: 13, rate: 0.00516}, {term: 14, rate: 0.00543}, {term: 15, rate: 0.00566}, {term: 16, rate: 0.00586}, {term: 17, rate: 0.00604}, {term: 18, rate: 0.00619}, {term: 19, rate: 0.00633}, {term: 20, rate: 0.00644}]}}
liabilities:
- name: pensions
  currency: EUR
  deaths: expected
  policies: [{product: annuity, age: 68, in_force: 3, term: 10, benefit: 1.48, count: 249}, {product: annuity, age: 67, in_force: 1, term: 15, benefit: 0.956, count: 155}]
  mortality: {rows: [{age: 60, q: 0.0106}, {age: 61, q: 0.01164}, {age: 62, q: 0.01279}, {age: 63, q: 0.01406}, {age: 64, q: 0.01544}, {age: 65, q: 0.01696}, {age: 66, q: 0.01864}, {age: 67, q: 0.02048}, {age: 68, q: 0.0225}, {age: 69, q: 0.02472}, {age: 70, q: 0.02715}, {age: 71, q: 0.02983}, {age: 72, q: 0.03277}, {age: 73, q: 0.03601}, {age: 74, q: 0.03956}, {age: 75, q: 0.04346}, {age: 76, q: 0.04775}, {age: 77, q: 0.05246}, {age: 78, q: 0.05763}, {age: 79, q: 0.06332}, {age: 80, q: 0.06956}, {age: 81, q: 0.07642}, {age: 82, q: 0.08396}, {age: 83, q: 0.09224}, {age: 84, q: 0.10134}, {age: 85, q: 0.11134}]}
  expenses: {per_policy: 0.03, inflation: 0.025}
- name: assurances
  currency: CHF
  deaths: expected
  policies: [{product: term, age: 63, in_force: 1, term: 15, benefit: 19.7, premium: 0.597, count: 262}, {product: endowment, age: 64, in_force: 0, term: 10, benefit: 12.4, premium: 0.89, count: 309}, {product: term, age: 62, in_force: 3, term: 13, benefit: 50.7, premium: 0.51, count: 187}]
  mortality: {rows: [{age: 60, q: 0.00644}, {age: 61, q: 0.00703}, {age: 62, q: 0.00767}, {age: 63, q: 0.00838}, {age: 64, q: 0.00915}, {age: 65, q: 0.00999}, {age: 66, q: 0.01091}, {age: 67, q: 0.01192}, {age: 68, q: 0.01302}, {age: 69, q: 0.01421}, {age: 70, q: 0.01552}, {age: 71, q: 0.01695}, {age: 72, q: 0.01851}, {age: 73, q: 0.02021}, {age: 74, q: 0.02208}, {age: 75, q: 0.02411}, {age: 76, q: 0.02633}, {age: 77, q: 0.02875}, {age: 78, q: 0.03139}, {age: 79, q: 0.03428}, {age: 80, q: 0.03744}, {age: 81, q: 0.04089}, {age: 82, q: 0.04465}, {age: 83, q: 0.04876}, {age: 84, q: 0.05325}, {age: 85, q: 0.05815}]}
  expenses: {per_policy: 0.032, inflation: 0.028, of_premium: 0.057}
  lapses: [0.125, 0.119, 0.114, 0.032]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 1430}, {time: 5, amount: 753}, {time: 6, amount: 1330}, {time: 19, amount: 669}, {time: 38, amount: 604}]}
- {name: claims_2, currency: CHF, cash_flows: [{time: 1, amount: 298}, {time: 4, amount: 492}, {time: 5, amount: 712}, {time: 10, amount: 684}, {time: 18, amount: 584}]}
- {name: claims_3, currency: EUR, cash_flows: [{time: 1, amount: 328}, {time: 5, amount: 879}, {time: 8, amount: 433}, {time: 9, amount: 832}, {time: 25, amount: 640}]}
assets:
  amounts: {cash: 2400, shares: 389, private: 234, offices: 338}
  bonds:
    holdings:
    - {issuer: State of GR, type: government, country: GR, rating: BBB, currency: EUR, face: 1850, coupon: 0.029, maturity: 7, frequency: 1, spread: 0.0051}
    - {issuer: State of DE, type: government, country: DE, rating: A-, currency: CHF, face: 509, coupon: 0.04, maturity: 19, frequency: 1, spread: 0.0038}
    - {issuer: State of DE, type: government, country: DE, rating: A-, currency: EUR, face: 486, coupon: 0.029, maturity: 3, frequency: 1, spread: 0.0045}
    - {issuer: State of CH, type: government, country: CH, rating: BBB, currency: CHF, face: 698, coupon: 0.017, maturity: 2, frequency: 1, spread: 0.0049}
    - {issuer: State of PL, type: government, country: PL, rating: AAA, currency: EUR, face: 73, coupon: 0.009, maturity: 5, frequency: 1, spread: 0.0012}
    - {issuer: State of TR, type: government, country: TR, rating: A+, currency: CHF, face: 613, coupon: 0, maturity: 4, frequency: 1, spread: 0.0045}
    - {issuer: European Investment Bank, type: supranational, rating: AA, currency: CHF, face: 794, coupon: 0, maturity: 1, frequency: 1, spread: 0.0022}
    - {issuer: Alder Bank, type: covered bond, rating: AAA, currency: EUR, face: 2380, coupon: 0.037, maturity: 5, frequency: 1, spread: 0.0011}
    - {issuer: Alder Bank, type: covered bond, rating: A-, currency: EUR, face: 197, coupon: 0.021, maturity: 11, frequency: 1, spread: 0.0033}
    - {issuer: Birch Bank, type: covered bond, rating: unrated, currency: EUR, face: 103, coupon: 0.018, maturity: 8, frequency: 1, spread: 0.0125}
    - {issuer: Birch Bank, type: covered bond, rating: A, currency: CHF, face: 211, coupon: 0.021, maturity: 13, frequency: 1, spread: 0.0034}
    - {issuer: Birch Bank, rating: A-, currency: EUR, face: 98.3, coupon: 0.021, maturity: 5, frequency: 1, spread: 0.0093}
    - {issuer: Cedar, rating: B, currency: EUR, face: 695, coupon: 0.03, maturity: 10, frequency: 1, spread: 0.053}
    - {issuer: Cedar, rating: A-, currency: EUR, face: 462, coupon: 0.04, maturity: 5, frequency: 1, spread: 0.009}
    - {issuer: Damson, rating: BBB-, currency: EUR, face: 193, coupon: 0.03, maturity: 4, frequency: 1, spread: 0.0093}
    - {issuer: Elm, rating: A+, currency: EUR, face: 129, coupon: 0.027, maturity: 37, frequency: 1, spread: 0.0085}
    - {issuer: Elm, rating: BBB-, currency: CHF, face: 335, coupon: 0, maturity: 4, frequency: 1, spread: 0.0097}
    - {issuer: Fir, rating: AA+, currency: EUR, face: 189, coupon: 0.025, maturity: 2, frequency: 1, spread: 0.0036}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: 0.0318
      segments: {claims_1: fire_and_property, claims_2: miscellaneous_financial_loss, claims_3: non_proportional_property}
      premiums: {claims_1: 1240, claims_2: 3290, claims_3: 2710, assurances: 527}
