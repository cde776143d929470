# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
# The package has no table for covered bonds in 2027, so its table of 2016 is used.
name: insurer_20
valuation_date: 2027-12-31
currency: EUR
curve: {compounding: annual, units: decimal, extrapolation: {method: ultimate_forward_rate, ultimate_forward_rate: 0.0315, first_smoothing_point: 20, alpha: 0.2, weights: {20: 0.12, 30: 0.66, 50: 0.22}}, rows: [{term: 1, rate: 0.00539}, {term: 2, rate: 0.01005}, {term: 3, rate: 0.01328}, {term: 4, rate: 0.0155}, {term: 5, rate: 0.01699}, {term: 6, rate: 0.01797}, {term: 7, rate: 0.0186}, {term: 8, rate: 0.01899}, {term: 9, rate: 0.01921}, {term: 10, rate: 0.01932}, {term: 11, rate: 0.01936}, {term: 12, rate: 0.01936}, {term: 13, rate: 0.01932}, {term: 14, rate: 0.01928}, {term: 15, rate: 0.01923}, {term: 16, rate: 0.01917}, {term: 17, rate: 0.01912}, {term: 18, rate: 0.01908}, {term: 19, rate: 0.01904}, {term: 20, rate: 0.019}, {term: 30, rate: 0.01819}, {term: 50, rate: 0.01657}]}
currencies:
  CHF: {rate: 1.02, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: -0.00645}, {term: 2, rate: -0.00566}, {term: 3, rate: -0.00485}, {term: 4, rate: -0.00406}, {term: 5, rate: -0.00329}, {term: 6, rate: -0.00256}, {term: 7, rate: -0.00188}, {term: 8, rate: -0.00125}, {term: 9, rate: -0.00067}, {term: 10, rate: -0.00014}, {term: 11, rate: 0.00034}, {term: 12, rate: 0.00077}, {term: 13, rate: 0.00116}, {term: 14, rate: 0.00151}, {term: 15, rate: 0.00182}, {term: 16, rate: 0.00209}, {term: 17, rate: 0.00233}, {term: 18, rate: 0.00254}, {term: 19, rate: 0.00273}, {term: 20, rate: 0.00289}]}}
  JPY: {rate: 0.00641, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: -0.00084}, {term: 2, rate: 0.00189}, {term: 3, rate: 0.0039}, {term: 4, rate: 0.00538}, {term: 5, rate: 0.00646}, {term: 6, rate: 0.00724}, {term: 7, rate: 0.0078}, {term: 8, rate: 0.0082}, {term: 9, rate: 0.00847}, {term: 10, rate: 0.00866}, {term: 11, rate: 0.00879}, {term: 12, rate: 0.00887}, {term: 13, rate: 0.00892}, {term: 14, rate: 0.00895}, {term: 15, rate: 0.00896}, {term: 16, rate: 0.00897}, {term: 17, rate: 0.00896}, {term: 18, rate: 0.00895}, {term: 19, rate: 0.00894}, {term: 20, rate: 0.00893}]}}
  GBP: {rate: 1.21, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.03489}, {term: 2, rate: 0.03572}, {term: 3, rate: 0.03616}, {term: 4, rate: 0.03635}, {term: 5, rate: 0.03638}, {term: 6, rate: 0.03633}, {term: 7, rate: 0.03622}, {term: 8, rate: 0.0361}, {term: 9, rate: 0.03597}, {term: 10, rate: 0.03584}, {term: 11, rate: 0.03572}, {term: 12, rate: 0.03562}, {term: 13, rate: 0.03553}, {term: 14, rate: 0.03545}, {term: 15, rate: 0.03539}, {term: 16, rate: 0.03533}, {term: 17, rate: 0.03529}, {term: 18, rate: 0.03525}, {term: 19, rate: 0.03522}, {term: 20, rate: 0.0352}]}}
liabilities:
- name: pensions
  currency: JPY
  deaths: expected
  policies: [{product: annuity, age: 69, in_force: 0, term: 9, benefit: 267, count: 31}, {product: annuity, age: 63, in_force: 0, term: 10, benefit: 171, count: 56}]
  mortality: {rows: [{age: 60, q: 0.00606}, {age: 61, q: 0.00675}, {age: 62, q: 0.00753}, {age: 63, q: 0.00839}, {age: 64, q: 0.00935}, {age: 65, q: 0.01042}, {age: 66, q: 0.01161}, {age: 67, q: 0.01293}, {age: 68, q: 0.01441}, {age: 69, q: 0.01606}, {age: 70, q: 0.0179}, {age: 71, q: 0.01994}, {age: 72, q: 0.02222}, {age: 73, q: 0.02476}, {age: 74, q: 0.02759}, {age: 75, q: 0.03075}, {age: 76, q: 0.03426}, {age: 77, q: 0.03818}, {age: 78, q: 0.04254}, {age: 79, q: 0.04741}, {age: 80, q: 0.05283}, {age: 81, q: 0.05887}, {age: 82, q: 0.0656}, {age: 83, q: 0.0731}, {age: 84, q: 0.08146}, {age: 85, q: 0.09077}]}
  expenses: {per_policy: 8.4, inflation: 0.02}
- name: assurances
  currency: EUR
  deaths: expected
  policies: [{product: term, age: 64, in_force: 3, term: 10, benefit: 29.1, premium: 0.729, count: 44}, {product: endowment, age: 60, in_force: 4, term: 10, benefit: 9.41, premium: 0.773, count: 47}, {product: endowment, age: 62, in_force: 2, term: 9, benefit: 10.5, premium: 1.31, count: 54}]
  mortality: {rows: [{age: 60, q: 0.0083}, {age: 61, q: 0.00917}, {age: 62, q: 0.01012}, {age: 63, q: 0.01116}, {age: 64, q: 0.01232}, {age: 65, q: 0.0136}, {age: 66, q: 0.01501}, {age: 67, q: 0.01657}, {age: 68, q: 0.01829}, {age: 69, q: 0.02018}, {age: 70, q: 0.02228}, {age: 71, q: 0.02459}, {age: 72, q: 0.02714}, {age: 73, q: 0.02995}, {age: 74, q: 0.03306}, {age: 75, q: 0.03649}, {age: 76, q: 0.04028}, {age: 77, q: 0.04445}, {age: 78, q: 0.04906}, {age: 79, q: 0.05415}, {age: 80, q: 0.05977}, {age: 81, q: 0.06597}, {age: 82, q: 0.07281}, {age: 83, q: 0.08037}, {age: 84, q: 0.0887}, {age: 85, q: 0.0979}]}
  expenses: {per_policy: 0.079, inflation: 0.003, of_premium: 0.022}
  lapses: [0.55, 0.48, 0.42, 0.023]
  surrender_values: [0, 0.025, 0.049, 0.074, 0.099, 0.124, 0.148, 0.173]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 105}, {time: 4, amount: 245}, {time: 5, amount: 244}, {time: 13, amount: 146}, {time: 27, amount: 188}, {time: 60, amount: 156}]}
- {name: claims_2, currency: CHF, cash_flows: [{time: 1, amount: 108}, {time: 4, amount: 55.7}, {time: 5, amount: 97.9}, {time: 12, amount: 113}, {time: 16, amount: 91.1}]}
- {name: claims_3, currency: JPY, cash_flows: [{time: 1, amount: 10400}, {time: 6, amount: 7030}, {time: 7, amount: 5710}, {time: 10, amount: 9370}, {time: 11, amount: 11900}]}
- {name: claims_4, currency: EUR, cash_flows: [{time: 1, amount: 102}, {time: 2, amount: 58.3}, {time: 4, amount: 102}, {time: 18, amount: 108}, {time: 25, amount: 77.1}, {time: 44, amount: 73.5}, {time: 60, amount: 57.4}]}
assets:
  amounts: {cash: 2630, shares: 960, private: 703, offices: 147}
  bonds:
    holdings:
    - {issuer: State of FR, type: government, country: FR, rating: AAA, currency: EUR, face: 2360, coupon: 0, maturity: 16, frequency: 1, spread: 0.0008}
    - {issuer: State of GR, type: government, country: GR, rating: BB+, currency: GBP, face: 152, coupon: 0, maturity: 5, frequency: 1, spread: 0.0179}
    - {issuer: State of GR, type: government, country: GR, rating: BB+, currency: EUR, face: 195, coupon: 0, maturity: 5, frequency: 1, spread: 0.0121}
    - {issuer: State of CH, type: government, country: CH, rating: AA+, currency: CHF, face: 1130, coupon: 0.014, maturity: 7, frequency: 1, spread: 0.0014}
    - {issuer: State of JP, type: government, country: JP, rating: BB-, currency: JPY, face: 7030, coupon: 0.046, maturity: 2, frequency: 1, spread: 0.0147}
    - {issuer: State of GB, type: government, country: GB, rating: BBB+, currency: GBP, face: 49.4, coupon: 0, maturity: 12, frequency: 1, spread: 0.0051}
    - {issuer: State of NO, type: government, country: 'NO', rating: AAA, currency: EUR, face: 512, coupon: 0.006, maturity: 6, frequency: 1, spread: 0.0012}
    - {issuer: State of KR, type: government, country: KR, rating: BBB-, currency: EUR, face: 549, coupon: 0.021, maturity: 6, frequency: 1, spread: 0.0068}
    - {issuer: European Investment Bank, type: supranational, rating: AAA, currency: GBP, face: 651, coupon: 0, maturity: 15, frequency: 1, spread: 0.0008}
    - {issuer: Alder Bank, type: covered bond, rating: BBB-, currency: EUR, face: 381, coupon: 0.04, maturity: 12, frequency: 1, spread: 0.0067}
    - {issuer: Birch Bank, type: covered bond, rating: unrated, currency: EUR, face: 122, coupon: 0.052, maturity: 6, frequency: 1, spread: 0.008}
    - {issuer: Birch Bank, type: covered bond, rating: AA+, currency: JPY, face: 49400, coupon: 0.031, maturity: 12, frequency: 1, spread: 0.0026}
    - {issuer: Birch Bank, rating: BB, currency: GBP, face: 521, coupon: 0, maturity: 6, frequency: 1, spread: 0.017}
    - {issuer: Cedar, rating: A+, currency: JPY, face: 36000, coupon: 0, maturity: 1, frequency: 1, spread: 0.0091}
    - {issuer: Damson, rating: BBB, currency: GBP, face: 87.3, coupon: 0.033, maturity: 10, frequency: 1, spread: 0.0135}
    - {issuer: Damson, rating: AA, currency: GBP, face: 608, coupon: 0.034, maturity: 19, frequency: 1, spread: 0.0025}
    - {issuer: Elm, rating: AAA, currency: CHF, face: 119, coupon: 0.039, maturity: 5, frequency: 1, spread: 0.0017}
    - {issuer: Fir, rating: CCC, currency: GBP, face: 233, coupon: 0, maturity: 2, frequency: 1, spread: 0.0811}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: -0.0438
      segments: {claims_1: general_liability, claims_2: legal_expenses, claims_3: fire_and_property, claims_4: motor_liability}
      premiums: {claims_1: 604, claims_2: 115, assurances: 139}
