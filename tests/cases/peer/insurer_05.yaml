# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
name: insurer_05
valuation_date: 2025-12-31
currency: EUR
curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.01206}, {term: 2, rate: 0.01326}, {term: 3, rate: 0.01419}, {term: 4, rate: 0.01487}, {term: 5, rate: 0.01537}, {term: 6, rate: 0.01571}, {term: 7, rate: 0.01593}, {term: 8, rate: 0.01604}, {term: 9, rate: 0.01608}, {term: 10, rate: 0.01605}, {term: 11, rate: 0.01598}, {term: 12, rate: 0.01586}, {term: 13, rate: 0.01573}, {term: 14, rate: 0.01557}, {term: 15, rate: 0.0154}, {term: 16, rate: 0.01523}, {term: 17, rate: 0.01505}, {term: 18, rate: 0.01487}, {term: 19, rate: 0.0147}, {term: 20, rate: 0.01453}, {term: 21, rate: 0.01436}, {term: 22, rate: 0.0142}, {term: 23, rate: 0.01397}, {term: 24, rate: 0.01375}, {term: 25, rate: 0.01354}, {term: 26, rate: 0.01333}, {term: 27, rate: 0.01313}, {term: 28, rate: 0.01294}, {term: 29, rate: 0.01276}, {term: 30, rate: 0.01259}, {term: 31, rate: 0.01242}, {term: 32, rate: 0.01226}, {term: 33, rate: 0.01211}, {term: 34, rate: 0.01196}, {term: 35, rate: 0.01182}, {term: 36, rate: 0.01168}, {term: 37, rate: 0.01155}, {term: 38, rate: 0.01142}, {term: 39, rate: 0.0113}, {term: 40, rate: 0.01118}]}
currencies:
  JPY: {rate: 0.0059, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.0008}, {term: 2, rate: 0.00573}, {term: 3, rate: 0.00959}, {term: 4, rate: 0.0126}, {term: 5, rate: 0.01494}, {term: 6, rate: 0.01673}, {term: 7, rate: 0.01811}, {term: 8, rate: 0.01915}, {term: 9, rate: 0.01993}, {term: 10, rate: 0.0205}, {term: 11, rate: 0.02092}, {term: 12, rate: 0.02121}, {term: 13, rate: 0.02142}, {term: 14, rate: 0.02155}, {term: 15, rate: 0.02163}, {term: 16, rate: 0.02167}, {term: 17, rate: 0.02168}, {term: 18, rate: 0.02167}, {term: 19, rate: 0.02165}, {term: 20, rate: 0.02162}, {term: 21, rate: 0.02158}, {term: 22, rate: 0.02154}, {term: 23, rate: 0.02142}, {term: 24, rate: 0.02129}, {term: 25, rate: 0.02117}]}}
  PLN: {rate: 0.244, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.06155}, {term: 2, rate: 0.05896}, {term: 3, rate: 0.0569}, {term: 4, rate: 0.05527}, {term: 5, rate: 0.05397}, {term: 6, rate: 0.05296}, {term: 7, rate: 0.05216}, {term: 8, rate: 0.05155}, {term: 9, rate: 0.05108}, {term: 10, rate: 0.05072}, {term: 11, rate: 0.05046}, {term: 12, rate: 0.05027}, {term: 13, rate: 0.05013}, {term: 14, rate: 0.05004}, {term: 15, rate: 0.04998}, {term: 16, rate: 0.04994}, {term: 17, rate: 0.04993}, {term: 18, rate: 0.04993}, {term: 19, rate: 0.04994}, {term: 20, rate: 0.04996}, {term: 21, rate: 0.04998}, {term: 22, rate: 0.05001}, {term: 23, rate: 0.04995}, {term: 24, rate: 0.0499}, {term: 25, rate: 0.04985}]}}
  USD: {rate: 0.884, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.01577}, {term: 2, rate: 0.02033}, {term: 3, rate: 0.02427}, {term: 4, rate: 0.02766}, {term: 5, rate: 0.03059}, {term: 6, rate: 0.03312}, {term: 7, rate: 0.0353}, {term: 8, rate: 0.03718}, {term: 9, rate: 0.03881}, {term: 10, rate: 0.04021}, {term: 11, rate: 0.04142}, {term: 12, rate: 0.04246}, {term: 13, rate: 0.04336}, {term: 14, rate: 0.04414}, {term: 15, rate: 0.04481}, {term: 16, rate: 0.04539}, {term: 17, rate: 0.04588}, {term: 18, rate: 0.04631}, {term: 19, rate: 0.04669}, {term: 20, rate: 0.04701}]}}
liabilities:
- name: pensions
  currency: JPY
  deaths: expected
  policies: [{product: annuity, age: 70, in_force: 3, term: 9, benefit: 247, count: 185}, {product: annuity, age: 61, in_force: 1, term: 12, benefit: 143, count: 142}]
  mortality: {rows: [{age: 60, q: 0.00659}, {age: 61, q: 0.00727}, {age: 62, q: 0.00803}, {age: 63, q: 0.00887}, {age: 64, q: 0.00979}, {age: 65, q: 0.01081}, {age: 66, q: 0.01193}, {age: 67, q: 0.01317}, {age: 68, q: 0.01454}, {age: 69, q: 0.01606}, {age: 70, q: 0.01773}, {age: 71, q: 0.01957}, {age: 72, q: 0.0216}, {age: 73, q: 0.02385}, {age: 74, q: 0.02633}, {age: 75, q: 0.02907}, {age: 76, q: 0.03209}, {age: 77, q: 0.03543}, {age: 78, q: 0.03912}, {age: 79, q: 0.04319}, {age: 80, q: 0.04768}, {age: 81, q: 0.05264}, {age: 82, q: 0.05811}, {age: 83, q: 0.06416}, {age: 84, q: 0.07083}, {age: 85, q: 0.0782}]}
  expenses: {per_policy: 6.6, inflation: 0.021}
- name: assurances
  currency: USD
  deaths: expected
  policies: [{product: term, age: 60, in_force: 1, term: 15, benefit: 45.7, premium: 1.66, count: 116}, {product: endowment, age: 63, in_force: 1, term: 8, benefit: 12, premium: 1.26, count: 109}, {product: term, age: 60, in_force: 2, term: 9, benefit: 35.4, premium: 1.19, count: 149}]
  mortality: {rows: [{age: 60, q: 0.00633}, {age: 61, q: 0.00694}, {age: 62, q: 0.0076}, {age: 63, q: 0.00833}, {age: 64, q: 0.00913}, {age: 65, q: 0.01}, {age: 66, q: 0.01096}, {age: 67, q: 0.01201}, {age: 68, q: 0.01316}, {age: 69, q: 0.01442}, {age: 70, q: 0.0158}, {age: 71, q: 0.01731}, {age: 72, q: 0.01897}, {age: 73, q: 0.02079}, {age: 74, q: 0.02278}, {age: 75, q: 0.02496}, {age: 76, q: 0.02734}, {age: 77, q: 0.02996}, {age: 78, q: 0.03283}, {age: 79, q: 0.03597}, {age: 80, q: 0.03942}, {age: 81, q: 0.04319}, {age: 82, q: 0.04732}, {age: 83, q: 0.05185}, {age: 84, q: 0.05681}, {age: 85, q: 0.06225}]}
  expenses: {per_policy: 0.023, inflation: 0.009, of_premium: 0.034}
  lapses: [0.129, 0.063, 0.058, 0.023]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 208}, {time: 2, amount: 111}, {time: 8, amount: 275}, {time: 16, amount: 137}, {time: 17, amount: 194}]}
- {name: claims_2, currency: JPY, cash_flows: [{time: 1, amount: 33200}, {time: 5, amount: 23400}, {time: 8, amount: 29800}, {time: 13, amount: 38500}, {time: 15, amount: 28900}]}
- {name: claims_3, currency: PLN, cash_flows: [{time: 1, amount: 898}, {time: 3, amount: 1340}, {time: 8, amount: 878}, {time: 22, amount: 1310}, {time: 25, amount: 931}]}
assets:
  amounts: {cash: 3760, shares: 189, private: 1120, offices: 1080}
  bonds:
    holdings:
    - {issuer: State of IT, type: government, country: IT, rating: AA+, currency: EUR, face: 3160, coupon: 0.024, maturity: 20, frequency: 1, spread: 0.0015}
    - {issuer: State of DE, type: government, country: DE, rating: A-, currency: PLN, face: 1220, coupon: 0, maturity: 5, frequency: 1, spread: 0.0035}
    - {issuer: State of JP, type: government, country: JP, rating: A+, currency: JPY, face: 85100, coupon: 0.034, maturity: 22, frequency: 1, spread: 0.0043}
    - {issuer: State of PL, type: government, country: PL, rating: A+, currency: PLN, face: 2920, coupon: 0.032, maturity: 7, frequency: 1, spread: 0.0039}
    - {issuer: State of US, type: government, country: US, rating: AAA, currency: USD, face: 814, coupon: 0, maturity: 5, frequency: 1, spread: 0.0006}
    - {issuer: State of CA, type: government, country: CA, rating: AA, currency: EUR, face: 74.3, coupon: 0, maturity: 26, frequency: 1, spread: 0.002}
    - {issuer: European Investment Bank, type: supranational, rating: AAA, currency: USD, face: 614, coupon: 0, maturity: 5, frequency: 1, spread: 0.0007}
    - {issuer: Alder Bank, type: covered bond, rating: unrated, currency: EUR, face: 145, coupon: 0.043, maturity: 4, frequency: 1, spread: 0.0122}
    - {issuer: Cedar, rating: AAA, currency: EUR, face: 148, coupon: 0.016, maturity: 3, frequency: 1, spread: 0.0023}
    - {issuer: Damson, rating: CCC, currency: USD, face: 595, coupon: 0.07, maturity: 5, frequency: 1, spread: 0.0618}
    - {issuer: Elm, rating: AA-, currency: JPY, face: 47500, coupon: 0, maturity: 4, frequency: 1, spread: 0.0025}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: -0.0075
      segments: {claims_1: fire_and_property, claims_2: general_liability, claims_3: marine_aviation_transport}
      premiums: {claims_1: 768, claims_2: 24000, claims_3: 6290, assurances: 507}
