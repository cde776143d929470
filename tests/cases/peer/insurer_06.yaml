# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
name: insurer_06
valuation_date: 2025-06-30
currency: EUR
curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.01347}, {term: 2, rate: 0.01352}, {term: 3, rate: 0.01354}, {term: 4, rate: 0.01354}, {term: 5, rate: 0.01354}, {term: 6, rate: 0.01352}, {term: 7, rate: 0.0135}, {term: 8, rate: 0.01349}, {term: 9, rate: 0.01347}, {term: 10, rate: 0.01345}, {term: 11, rate: 0.01344}, {term: 12, rate: 0.01342}, {term: 13, rate: 0.01341}, {term: 14, rate: 0.0134}, {term: 15, rate: 0.01339}, {term: 16, rate: 0.01338}, {term: 17, rate: 0.01338}, {term: 18, rate: 0.01337}, {term: 19, rate: 0.01337}, {term: 20, rate: 0.01336}, {term: 21, rate: 0.01336}, {term: 22, rate: 0.01336}, {term: 23, rate: 0.01327}, {term: 24, rate: 0.01319}, {term: 25, rate: 0.01311}, {term: 26, rate: 0.01303}, {term: 27, rate: 0.01295}, {term: 28, rate: 0.01287}, {term: 29, rate: 0.01279}, {term: 30, rate: 0.01271}]}
currencies:
  GBP: {rate: 1.11, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.04436}, {term: 2, rate: 0.04103}, {term: 3, rate: 0.03854}, {term: 4, rate: 0.03669}, {term: 5, rate: 0.03531}, {term: 6, rate: 0.0343}, {term: 7, rate: 0.03355}, {term: 8, rate: 0.03301}, {term: 9, rate: 0.03261}, {term: 10, rate: 0.03233}, {term: 11, rate: 0.03213}, {term: 12, rate: 0.03199}, {term: 13, rate: 0.03189}, {term: 14, rate: 0.03183}, {term: 15, rate: 0.03179}, {term: 16, rate: 0.03176}, {term: 17, rate: 0.03174}, {term: 18, rate: 0.03174}, {term: 19, rate: 0.03174}, {term: 20, rate: 0.03174}, {term: 21, rate: 0.03174}, {term: 22, rate: 0.03175}, {term: 23, rate: 0.03167}, {term: 24, rate: 0.0316}, {term: 25, rate: 0.03152}]}}
  PLN: {rate: 0.229, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.05272}, {term: 2, rate: 0.054}, {term: 3, rate: 0.0551}, {term: 4, rate: 0.05603}, {term: 5, rate: 0.05682}, {term: 6, rate: 0.05748}, {term: 7, rate: 0.05804}, {term: 8, rate: 0.05851}, {term: 9, rate: 0.0589}, {term: 10, rate: 0.05922}, {term: 11, rate: 0.05949}, {term: 12, rate: 0.05971}, {term: 13, rate: 0.05988}, {term: 14, rate: 0.06003}, {term: 15, rate: 0.06014}, {term: 16, rate: 0.06023}, {term: 17, rate: 0.06029}, {term: 18, rate: 0.06034}, {term: 19, rate: 0.06038}, {term: 20, rate: 0.0604}]}}
liabilities:
- name: pensions
  currency: EUR
  deaths: expected
  policies: [{product: annuity, age: 62, in_force: 1, term: 15, benefit: 0.529, count: 75}, {product: annuity, age: 63, in_force: 2, term: 12, benefit: 1.72, count: 33}]
  mortality: {rows: [{age: 60, q: 0.00603}, {age: 61, q: 0.00672}, {age: 62, q: 0.0075}, {age: 63, q: 0.00836}, {age: 64, q: 0.00933}, {age: 65, q: 0.0104}, {age: 66, q: 0.0116}, {age: 67, q: 0.01294}, {age: 68, q: 0.01443}, {age: 69, q: 0.01609}, {age: 70, q: 0.01795}, {age: 71, q: 0.02001}, {age: 72, q: 0.02232}, {age: 73, q: 0.02489}, {age: 74, q: 0.02776}, {age: 75, q: 0.03096}, {age: 76, q: 0.03453}, {age: 77, q: 0.03851}, {age: 78, q: 0.04295}, {age: 79, q: 0.0479}, {age: 80, q: 0.05342}, {age: 81, q: 0.05958}, {age: 82, q: 0.06644}, {age: 83, q: 0.0741}, {age: 84, q: 0.08264}, {age: 85, q: 0.09217}]}
  expenses: {per_policy: 0.047, inflation: 0.007}
- name: assurances
  currency: EUR
  deaths: expected
  policies: [{product: term, age: 64, in_force: 4, term: 8, benefit: 36.6, premium: 0.485, count: 51}, {product: endowment, age: 64, in_force: 2, term: 12, benefit: 12.8, premium: 0.86, count: 57}, {product: endowment, age: 60, in_force: 0, term: 7, benefit: 12.2, premium: 1.34, count: 42}]
  mortality: {rows: [{age: 60, q: 0.00655}, {age: 61, q: 0.00727}, {age: 62, q: 0.00807}, {age: 63, q: 0.00896}, {age: 64, q: 0.00994}, {age: 65, q: 0.01103}, {age: 66, q: 0.01224}, {age: 67, q: 0.01359}, {age: 68, q: 0.01508}, {age: 69, q: 0.01673}, {age: 70, q: 0.01857}, {age: 71, q: 0.02061}, {age: 72, q: 0.02287}, {age: 73, q: 0.02538}, {age: 74, q: 0.02816}, {age: 75, q: 0.03125}, {age: 76, q: 0.03468}, {age: 77, q: 0.03849}, {age: 78, q: 0.04271}, {age: 79, q: 0.0474}, {age: 80, q: 0.0526}, {age: 81, q: 0.05838}, {age: 82, q: 0.06478}, {age: 83, q: 0.07189}, {age: 84, q: 0.07978}, {age: 85, q: 0.08854}]}
  expenses: {per_policy: 0.045, inflation: 0.017, of_premium: 0.039}
  lapses: [0.117, 0.083, 0.049, 0.037]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 49.3}, {time: 2, amount: 44}, {time: 8, amount: 39.3}, {time: 17, amount: 76}, {time: 25, amount: 67}]}
- {name: claims_2, currency: GBP, cash_flows: [{time: 1, amount: 160}, {time: 6, amount: 111}, {time: 8, amount: 141}, {time: 17, amount: 101}, {time: 22, amount: 109}]}
- {name: claims_3, currency: PLN, cash_flows: [{time: 1, amount: 781}, {time: 4, amount: 369}, {time: 6, amount: 460}, {time: 9, amount: 431}, {time: 10, amount: 745}]}
assets:
  amounts: {cash: 4830, shares: 629, private: 1190, offices: 766}
  bonds:
    holdings:
    - {issuer: State of GR, type: government, country: GR, rating: BBB-, currency: EUR, face: 2640, coupon: 0.034, maturity: 17, frequency: 1, spread: 0.0081}
    - {issuer: State of FR, type: government, country: FR, rating: BB-, currency: GBP, face: 154, coupon: 0.02, maturity: 18, frequency: 1, spread: 0.0138}
    - {issuer: State of GB, type: government, country: GB, rating: CCC, currency: GBP, face: 930, coupon: 0.047, maturity: 17, frequency: 1, spread: 0.0495}
    - {issuer: State of PL, type: government, country: PL, rating: AAA, currency: PLN, face: 2410, coupon: 0, maturity: 11, frequency: 1, spread: 0.0009}
    - {issuer: State of HU, type: government, country: HU, rating: BBB-, currency: EUR, face: 744, coupon: 0, maturity: 11, frequency: 1, spread: 0.0048}
    - {issuer: State of CA, type: government, country: CA, rating: B+, currency: EUR, face: 518, coupon: 0, maturity: 26, frequency: 1, spread: 0.0292}
    - {issuer: European Investment Bank, type: supranational, rating: AA+, currency: GBP, face: 1070, coupon: 0.037, maturity: 20, frequency: 1, spread: 0.0019}
    - {issuer: Alder Bank, type: covered bond, rating: AAA, currency: EUR, face: 1990, coupon: 0.017, maturity: 4, frequency: 1, spread: 0.001}
    - {issuer: Alder Bank, rating: BBB-, currency: EUR, face: 390, coupon: 0.035, maturity: 30, frequency: 1, spread: 0.0153}
    - {issuer: Cedar, rating: BBB, currency: EUR, face: 247, coupon: 0.039, maturity: 9, frequency: 1, spread: 0.0176}
    - {issuer: Cedar, rating: unrated, currency: GBP, face: 539, coupon: 0.046, maturity: 2, frequency: 1, spread: 0.0283}
    - {issuer: Damson, rating: BB+, currency: EUR, face: 326, coupon: 0, maturity: 30, frequency: 1, spread: 0.0284}
    - {issuer: Elm, rating: unrated, currency: PLN, face: 1930, coupon: 0.04, maturity: 13, frequency: 1, spread: 0.0171}
    - {issuer: Elm, rating: AAA, currency: EUR, face: 533, coupon: 0, maturity: 11, frequency: 1, spread: 0.0016}
    - {issuer: Fir, rating: A, currency: PLN, face: 572, coupon: 0.041, maturity: 9, frequency: 1, spread: 0.0073}
    - {issuer: Fir, rating: unrated, currency: GBP, face: 351, coupon: 0, maturity: 9, frequency: 1, spread: 0.0225}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: -0.0935
      segments: {claims_1: fire_and_property, claims_2: motor_liability, claims_3: assistance}
      premiums: {claims_1: 512, claims_2: 166, claims_3: 1660, assurances: 130}
