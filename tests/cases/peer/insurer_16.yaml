# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
# The package has no table for covered bonds in 2027, so its table of 2016 is used.
name: insurer_16
valuation_date: 2027-09-30
currency: EUR
curve: {compounding: annual, units: decimal, extrapolation: {method: ultimate_forward_rate, ultimate_forward_rate: 0.0345, first_smoothing_point: 20, alpha: 0.2, weights: {20: 0.22, 25: 0.38, 30: 0.11, 40: 0.04, 50: 0.25}}, rows: [{term: 1, rate: 0.01272}, {term: 2, rate: 0.01508}, {term: 3, rate: 0.01713}, {term: 4, rate: 0.01892}, {term: 5, rate: 0.02048}, {term: 6, rate: 0.02184}, {term: 7, rate: 0.02302}, {term: 8, rate: 0.02405}, {term: 9, rate: 0.02494}, {term: 10, rate: 0.02571}, {term: 11, rate: 0.02638}, {term: 12, rate: 0.02696}, {term: 13, rate: 0.02747}, {term: 14, rate: 0.0279}, {term: 15, rate: 0.02828}, {term: 16, rate: 0.0286}, {term: 17, rate: 0.02888}, {term: 18, rate: 0.02913}, {term: 19, rate: 0.02934}, {term: 20, rate: 0.02952}, {term: 25, rate: 0.02987}, {term: 30, rate: 0.02975}, {term: 40, rate: 0.02914}, {term: 50, rate: 0.02838}]}
currencies:
  PLN: {rate: 0.235, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.06799}, {term: 2, rate: 0.06555}, {term: 3, rate: 0.06342}, {term: 4, rate: 0.06154}, {term: 5, rate: 0.05989}, {term: 6, rate: 0.05844}, {term: 7, rate: 0.05716}, {term: 8, rate: 0.05605}, {term: 9, rate: 0.05506}, {term: 10, rate: 0.0542}, {term: 11, rate: 0.05344}, {term: 12, rate: 0.05277}, {term: 13, rate: 0.05218}, {term: 14, rate: 0.05167}, {term: 15, rate: 0.05122}, {term: 16, rate: 0.05082}, {term: 17, rate: 0.05047}, {term: 18, rate: 0.05016}, {term: 19, rate: 0.04989}, {term: 20, rate: 0.04966}]}}
  CHF: {rate: 1.09, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: -0.01084}, {term: 2, rate: -0.00913}, {term: 3, rate: -0.00766}, {term: 4, rate: -0.0064}, {term: 5, rate: -0.00531}, {term: 6, rate: -0.00438}, {term: 7, rate: -0.00358}, {term: 8, rate: -0.00289}, {term: 9, rate: -0.00229}, {term: 10, rate: -0.00178}, {term: 11, rate: -0.00135}, {term: 12, rate: -0.00098}, {term: 13, rate: -0.00066}, {term: 14, rate: -0.00038}, {term: 15, rate: -0.00015}, {term: 16, rate: 0.00005}, {term: 17, rate: 0.00022}, {term: 18, rate: 0.00037}, {term: 19, rate: 0.0005}, {term: 20, rate: 0.0006}]}}
liabilities:
- name: pensions
  currency: EUR
  deaths: expected
  policies: [{product: annuity, age: 60, in_force: 1, term: 13, benefit: 1.88, count: 96}, {product: annuity, age: 63, in_force: 3, term: 13, benefit: 1.56, count: 169}]
  mortality: {rows: [{age: 60, q: 0.00666}, {age: 61, q: 0.00742}, {age: 62, q: 0.00826}, {age: 63, q: 0.00921}, {age: 64, q: 0.01025}, {age: 65, q: 0.01142}, {age: 66, q: 0.01272}, {age: 67, q: 0.01417}, {age: 68, q: 0.01578}, {age: 69, q: 0.01758}, {age: 70, q: 0.01958}, {age: 71, q: 0.02181}, {age: 72, q: 0.02429}, {age: 73, q: 0.02706}, {age: 74, q: 0.03014}, {age: 75, q: 0.03357}, {age: 76, q: 0.03739}, {age: 77, q: 0.04165}, {age: 78, q: 0.04639}, {age: 79, q: 0.05167}, {age: 80, q: 0.05755}, {age: 81, q: 0.0641}, {age: 82, q: 0.0714}, {age: 83, q: 0.07953}, {age: 84, q: 0.08858}, {age: 85, q: 0.09867}]}
  expenses: {per_policy: 0.057, inflation: 0.013}
- name: assurances
  currency: CHF
  deaths: expected
  policies: [{product: term, age: 62, in_force: 2, term: 7, benefit: 50.3, premium: 1.6, count: 169}, {product: endowment, age: 61, in_force: 3, term: 15, benefit: 7.25, premium: 0.563, count: 121}, {product: endowment, age: 60, in_force: 3, term: 10, benefit: 11.1, premium: 1.18, count: 122}]
  mortality: {rows: [{age: 60, q: 0.00852}, {age: 61, q: 0.00942}, {age: 62, q: 0.01041}, {age: 63, q: 0.01151}, {age: 64, q: 0.01273}, {age: 65, q: 0.01407}, {age: 66, q: 0.01556}, {age: 67, q: 0.0172}, {age: 68, q: 0.01902}, {age: 69, q: 0.02103}, {age: 70, q: 0.02325}, {age: 71, q: 0.02571}, {age: 72, q: 0.02842}, {age: 73, q: 0.03142}, {age: 74, q: 0.03474}, {age: 75, q: 0.03841}, {age: 76, q: 0.04247}, {age: 77, q: 0.04695}, {age: 78, q: 0.05191}, {age: 79, q: 0.0574}, {age: 80, q: 0.06346}, {age: 81, q: 0.07016}, {age: 82, q: 0.07757}, {age: 83, q: 0.08576}, {age: 84, q: 0.09482}, {age: 85, q: 0.10484}]}
  expenses: {per_policy: 0.06, inflation: 0.009, of_premium: 0.021}
  lapses: [0.129, 0.061, 0.041, 0.036]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 270}, {time: 3, amount: 481}, {time: 5, amount: 193}, {time: 11, amount: 446}, {time: 20, amount: 185}, {time: 26, amount: 190}, {time: 70, amount: 436}]}
- {name: claims_2, currency: PLN, cash_flows: [{time: 1, amount: 860}, {time: 4, amount: 553}, {time: 5, amount: 575}, {time: 18, amount: 498}, {time: 19, amount: 639}]}
- {name: claims_3, currency: CHF, cash_flows: [{time: 1, amount: 638}, {time: 2, amount: 389}, {time: 7, amount: 364}, {time: 15, amount: 696}, {time: 17, amount: 381}]}
- {name: claims_4, currency: EUR, cash_flows: [{time: 1, amount: 156}, {time: 4, amount: 164}, {time: 5, amount: 197}, {time: 24, amount: 259}, {time: 56, amount: 160}, {time: 61, amount: 242}, {time: 70, amount: 245}]}
assets:
  amounts: {cash: 2710, shares: 177, private: 720, offices: 1150}
  bonds:
    holdings:
    - {issuer: State of FR, type: government, country: FR, rating: AAA, currency: EUR, face: 3200, coupon: 0, maturity: 52, frequency: 1, spread: 0.001}
    - {issuer: State of DE, type: government, country: DE, rating: A, currency: PLN, face: 1860, coupon: 0.034, maturity: 20, frequency: 1, spread: 0.0029}
    - {issuer: State of PL, type: government, country: PL, rating: BBB, currency: PLN, face: 2500, coupon: 0.034, maturity: 15, frequency: 1, spread: 0.0047}
    - {issuer: State of CH, type: government, country: CH, rating: A-, currency: CHF, face: 51.5, coupon: 0.02, maturity: 4, frequency: 1, spread: 0.0025}
    - {issuer: State of HU, type: government, country: HU, rating: BBB+, currency: EUR, face: 266, coupon: 0.03, maturity: 2, frequency: 1, spread: 0.0049}
    - {issuer: State of TR, type: government, country: TR, rating: A-, currency: EUR, face: 655, coupon: 0.032, maturity: 5, frequency: 1, spread: 0.0041}
    - {issuer: Alder Bank, type: covered bond, rating: A, currency: EUR, face: 236, coupon: 0.012, maturity: 7, frequency: 1, spread: 0.003}
    - {issuer: Alder Bank, type: covered bond, rating: AA+, currency: PLN, face: 3340, coupon: 0.036, maturity: 3, frequency: 1, spread: 0.0025}
    - {issuer: Alder Bank, rating: BB+, currency: EUR, face: 97.1, coupon: 0, maturity: 2, frequency: 1, spread: 0.0249}
    - {issuer: Birch Bank, type: covered bond, rating: AAA, currency: EUR, face: 2170, coupon: 0.009, maturity: 4, frequency: 1, spread: 0.0012}
    - {issuer: Birch Bank, rating: BB-, currency: CHF, face: 818, coupon: 0.03, maturity: 10, frequency: 1, spread: 0.0248}
    - {issuer: Cedar, rating: BBB+, currency: PLN, face: 2640, coupon: 0.021, maturity: 6, frequency: 1, spread: 0.0112}
    - {issuer: Cedar, rating: A+, currency: EUR, face: 105, coupon: 0.037, maturity: 18, frequency: 1, spread: 0.0055}
    - {issuer: Damson, rating: AAA, currency: CHF, face: 802, coupon: 0, maturity: 13, frequency: 1, spread: 0.0018}
    - {issuer: Damson, rating: A-, currency: EUR, face: 724, coupon: 0, maturity: 13, frequency: 1, spread: 0.0088}
    - {issuer: Elm, rating: A, currency: EUR, face: 727, coupon: 0.022, maturity: 13, frequency: 1, spread: 0.007}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: -0.044
      segments: {claims_1: fire_and_property, claims_2: non_proportional_casualty, claims_3: non_proportional_property, claims_4: non_proportional_marine_aviation_transport}
      premiums: {claims_1: 2990, claims_2: 536, claims_3: 812, claims_4: 1830, assurances: 482}
      non_proportional_cover: [claims_1, claims_2]
