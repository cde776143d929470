# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
name: insurer_09
valuation_date: 2025-06-30
currency: EUR
curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.00883}, {term: 2, rate: 0.01024}, {term: 3, rate: 0.01142}, {term: 4, rate: 0.0124}, {term: 5, rate: 0.0132}, {term: 6, rate: 0.01386}, {term: 7, rate: 0.01441}, {term: 8, rate: 0.01486}, {term: 9, rate: 0.01522}, {term: 10, rate: 0.01552}, {term: 11, rate: 0.01577}, {term: 12, rate: 0.01597}, {term: 13, rate: 0.01613}, {term: 14, rate: 0.01626}, {term: 15, rate: 0.01637}, {term: 16, rate: 0.01646}, {term: 17, rate: 0.01653}, {term: 18, rate: 0.01658}, {term: 19, rate: 0.01663}, {term: 20, rate: 0.01667}, {term: 21, rate: 0.0167}, {term: 22, rate: 0.01672}, {term: 23, rate: 0.01666}, {term: 24, rate: 0.0166}, {term: 25, rate: 0.01653}, {term: 26, rate: 0.01646}, {term: 27, rate: 0.01639}, {term: 28, rate: 0.01632}, {term: 29, rate: 0.01624}, {term: 30, rate: 0.01617}, {term: 31, rate: 0.01609}, {term: 32, rate: 0.01601}, {term: 33, rate: 0.01593}, {term: 34, rate: 0.01586}, {term: 35, rate: 0.01578}, {term: 36, rate: 0.0157}, {term: 37, rate: 0.01562}, {term: 38, rate: 0.01554}, {term: 39, rate: 0.01546}, {term: 40, rate: 0.01538}]}
currencies:
  CHF: {rate: 0.997, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: -0.00556}, {term: 2, rate: -0.00333}, {term: 3, rate: -0.00155}, {term: 4, rate: -0.00014}, {term: 5, rate: 0.00099}, {term: 6, rate: 0.00188}, {term: 7, rate: 0.0026}, {term: 8, rate: 0.00316}, {term: 9, rate: 0.00361}, {term: 10, rate: 0.00397}, {term: 11, rate: 0.00426}, {term: 12, rate: 0.00448}, {term: 13, rate: 0.00466}, {term: 14, rate: 0.00481}, {term: 15, rate: 0.00492}, {term: 16, rate: 0.00501}, {term: 17, rate: 0.00508}, {term: 18, rate: 0.00514}, {term: 19, rate: 0.00518}, {term: 20, rate: 0.00522}]}}
liabilities:
- name: pensions
  currency: CHF
  deaths: expected
  policies: [{product: annuity, age: 67, in_force: 0, term: 15, benefit: 0.997, count: 86}, {product: annuity, age: 66, in_force: 0, term: 11, benefit: 1.05, count: 101}]
  mortality: {rows: [{age: 60, q: 0.01178}, {age: 61, q: 0.01304}, {age: 62, q: 0.01443}, {age: 63, q: 0.01597}, {age: 64, q: 0.01767}, {age: 65, q: 0.01955}, {age: 66, q: 0.02163}, {age: 67, q: 0.02393}, {age: 68, q: 0.02648}, {age: 69, q: 0.0293}, {age: 70, q: 0.03242}, {age: 71, q: 0.03587}, {age: 72, q: 0.03969}, {age: 73, q: 0.04392}, {age: 74, q: 0.0486}, {age: 75, q: 0.05377}, {age: 76, q: 0.0595}, {age: 77, q: 0.06583}, {age: 78, q: 0.07284}, {age: 79, q: 0.0806}, {age: 80, q: 0.08919}, {age: 81, q: 0.09868}, {age: 82, q: 0.10919}, {age: 83, q: 0.12082}, {age: 84, q: 0.13369}, {age: 85, q: 0.14792}]}
  expenses: {per_policy: 0.03, inflation: 0.021}
- name: assurances
  currency: EUR
  deaths: expected
  policies: [{product: term, age: 61, in_force: 2, term: 14, benefit: 56.9, premium: 2.27, count: 194}, {product: endowment, age: 64, in_force: 2, term: 13, benefit: 11.2, premium: 0.648, count: 112}, {product: endowment, age: 60, in_force: 3, term: 9, benefit: 10.5, premium: 1.07, count: 106}]
  mortality: {rows: [{age: 60, q: 0.00848}, {age: 61, q: 0.00932}, {age: 62, q: 0.01024}, {age: 63, q: 0.01125}, {age: 64, q: 0.01237}, {age: 65, q: 0.01359}, {age: 66, q: 0.01494}, {age: 67, q: 0.01641}, {age: 68, q: 0.01804}, {age: 69, q: 0.01982}, {age: 70, q: 0.02178}, {age: 71, q: 0.02394}, {age: 72, q: 0.02631}, {age: 73, q: 0.02891}, {age: 74, q: 0.03177}, {age: 75, q: 0.03491}, {age: 76, q: 0.03837}, {age: 77, q: 0.04216}, {age: 78, q: 0.04633}, {age: 79, q: 0.05092}, {age: 80, q: 0.05596}, {age: 81, q: 0.06149}, {age: 82, q: 0.06757}, {age: 83, q: 0.07426}, {age: 84, q: 0.08161}, {age: 85, q: 0.08968}]}
  expenses: {per_policy: 0.063, inflation: 0.003, of_premium: 0.029}
  lapses: [0.129, 0.126, 0.089, 0.034]
  surrender_values: [0, 0.028, 0.055, 0.083, 0.111, 0.138, 0.166, 0.193]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 244}, {time: 5, amount: 260}, {time: 7, amount: 180}, {time: 16, amount: 332}, {time: 37, amount: 367}]}
- {name: claims_2, currency: CHF, cash_flows: [{time: 1, amount: 509}, {time: 2, amount: 743}, {time: 7, amount: 562}, {time: 9, amount: 508}, {time: 10, amount: 341}]}
- {name: claims_3, currency: EUR, cash_flows: [{time: 1, amount: 287}, {time: 2, amount: 395}, {time: 7, amount: 651}, {time: 34, amount: 664}, {time: 38, amount: 601}]}
assets:
  amounts: {cash: 4120, shares: 758, private: 581, offices: 258}
  bonds:
    holdings:
    - {issuer: State of IT, type: government, country: IT, rating: BBB-, currency: EUR, face: 3090, coupon: 0, maturity: 9, frequency: 1, spread: 0.0046}
    - {issuer: State of DE, type: government, country: DE, rating: BBB, currency: CHF, face: 375, coupon: 0.031, maturity: 10, frequency: 1, spread: 0.0072}
    - {issuer: State of CH, type: government, country: CH, rating: B-, currency: CHF, face: 1120, coupon: 0.046, maturity: 7, frequency: 1, spread: 0.023}
    - {issuer: State of SE, type: government, country: SE, rating: AA, currency: EUR, face: 164, coupon: 0.025, maturity: 3, frequency: 1, spread: 0.0025}
    - {issuer: State of CA, type: government, country: CA, rating: AA+, currency: CHF, face: 896, coupon: 0.035, maturity: 6, frequency: 1, spread: 0.0025}
    - {issuer: Alder Bank, type: covered bond, rating: AA-, currency: EUR, face: 3210, coupon: 0.026, maturity: 3, frequency: 1, spread: 0.0013}
    - {issuer: Alder Bank, rating: BB-, currency: CHF, face: 119, coupon: 0.027, maturity: 3, frequency: 1, spread: 0.0323}
    - {issuer: Cedar, rating: unrated, currency: EUR, face: 127, coupon: 0.022, maturity: 1, frequency: 1, spread: 0.0183}
    - {issuer: Damson, rating: CCC, currency: EUR, face: 867, coupon: 0.058, maturity: 8, frequency: 1, spread: 0.0819}
    - {issuer: Damson, rating: BBB+, currency: CHF, face: 616, coupon: 0.015, maturity: 9, frequency: 1, spread: 0.0126}
    - {issuer: Elm, rating: A+, currency: CHF, face: 840, coupon: 0, maturity: 2, frequency: 1, spread: 0.0098}
    - {issuer: Elm, rating: AAA, currency: EUR, face: 427, coupon: 0, maturity: 32, frequency: 1, spread: 0.0021}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: -0.0884
      segments: {claims_1: motor_liability, claims_2: other_motor, claims_3: general_liability}
      premiums: {claims_1: 778, claims_2: 630, claims_3: 3040, assurances: 626}
