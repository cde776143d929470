# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
name: insurer_12
valuation_date: 2025-12-31
currency: EUR
curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.02319}, {term: 2, rate: 0.02295}, {term: 3, rate: 0.02246}, {term: 4, rate: 0.02183}, {term: 5, rate: 0.02111}, {term: 6, rate: 0.02035}, {term: 7, rate: 0.01959}, {term: 8, rate: 0.01885}, {term: 9, rate: 0.01815}, {term: 10, rate: 0.01749}, {term: 11, rate: 0.01688}, {term: 12, rate: 0.01632}, {term: 13, rate: 0.01581}, {term: 14, rate: 0.01536}, {term: 15, rate: 0.01495}, {term: 16, rate: 0.01459}, {term: 17, rate: 0.01427}, {term: 18, rate: 0.01399}, {term: 19, rate: 0.01374}, {term: 20, rate: 0.01353}]}
currencies:
  USD: {rate: 0.892, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.02367}, {term: 2, rate: 0.0275}, {term: 3, rate: 0.03072}, {term: 4, rate: 0.03342}, {term: 5, rate: 0.03569}, {term: 6, rate: 0.03758}, {term: 7, rate: 0.03917}, {term: 8, rate: 0.04049}, {term: 9, rate: 0.04158}, {term: 10, rate: 0.04249}, {term: 11, rate: 0.04325}, {term: 12, rate: 0.04387}, {term: 13, rate: 0.04438}, {term: 14, rate: 0.0448}, {term: 15, rate: 0.04514}, {term: 16, rate: 0.04541}, {term: 17, rate: 0.04564}, {term: 18, rate: 0.04582}, {term: 19, rate: 0.04596}, {term: 20, rate: 0.04607}, {term: 21, rate: 0.04616}, {term: 22, rate: 0.04622}, {term: 23, rate: 0.04619}, {term: 24, rate: 0.04615}, {term: 25, rate: 0.0461}]}}
  PLN: {rate: 0.221, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.06139}, {term: 2, rate: 0.05943}, {term: 3, rate: 0.05786}, {term: 4, rate: 0.05661}, {term: 5, rate: 0.05563}, {term: 6, rate: 0.05486}, {term: 7, rate: 0.05426}, {term: 8, rate: 0.0538}, {term: 9, rate: 0.05346}, {term: 10, rate: 0.0532}, {term: 11, rate: 0.05301}, {term: 12, rate: 0.05288}, {term: 13, rate: 0.0528}, {term: 14, rate: 0.05275}, {term: 15, rate: 0.05272}, {term: 16, rate: 0.05272}, {term: 17, rate: 0.05273}, {term: 18, rate: 0.05275}, {term: 19, rate: 0.05278}, {term: 20, rate: 0.05281}]}}
liabilities:
- name: pensions
  currency: EUR
  deaths: expected
  policies: [{product: annuity, age: 64, in_force: 0, term: 12, benefit: 1.37, count: 70}, {product: annuity, age: 66, in_force: 3, term: 10, benefit: 1.76, count: 38}]
  mortality: {rows: [{age: 60, q: 0.00926}, {age: 61, q: 0.01021}, {age: 62, q: 0.01125}, {age: 63, q: 0.0124}, {age: 64, q: 0.01366}, {age: 65, q: 0.01505}, {age: 66, q: 0.01659}, {age: 67, q: 0.01828}, {age: 68, q: 0.02015}, {age: 69, q: 0.02221}, {age: 70, q: 0.02447}, {age: 71, q: 0.02697}, {age: 72, q: 0.02972}, {age: 73, q: 0.03276}, {age: 74, q: 0.0361}, {age: 75, q: 0.03979}, {age: 76, q: 0.04385}, {age: 77, q: 0.04832}, {age: 78, q: 0.05325}, {age: 79, q: 0.05869}, {age: 80, q: 0.06468}, {age: 81, q: 0.07128}, {age: 82, q: 0.07855}, {age: 83, q: 0.08657}, {age: 84, q: 0.0954}, {age: 85, q: 0.10514}]}
  expenses: {per_policy: 0.071, inflation: 0.007}
- name: assurances
  currency: PLN
  deaths: expected
  policies: [{product: term, age: 64, in_force: 1, term: 15, benefit: 91.8, premium: 0.953, count: 29}, {product: endowment, age: 61, in_force: 3, term: 8, benefit: 35.1, premium: 4.24, count: 56}, {product: endowment, age: 62, in_force: 3, term: 11, benefit: 24.2, premium: 2.41, count: 45}]
  mortality: {rows: [{age: 60, q: 0.00754}, {age: 61, q: 0.0084}, {age: 62, q: 0.00937}, {age: 63, q: 0.01044}, {age: 64, q: 0.01164}, {age: 65, q: 0.01298}, {age: 66, q: 0.01447}, {age: 67, q: 0.01613}, {age: 68, q: 0.01798}, {age: 69, q: 0.02004}, {age: 70, q: 0.02235}, {age: 71, q: 0.02491}, {age: 72, q: 0.02777}, {age: 73, q: 0.03096}, {age: 74, q: 0.03452}, {age: 75, q: 0.03848}, {age: 76, q: 0.0429}, {age: 77, q: 0.04783}, {age: 78, q: 0.05332}, {age: 79, q: 0.05944}, {age: 80, q: 0.06627}, {age: 81, q: 0.07387}, {age: 82, q: 0.08236}, {age: 83, q: 0.09181}, {age: 84, q: 0.10236}, {age: 85, q: 0.11411}]}
  expenses: {per_policy: 0.17, inflation: 0.025, of_premium: 0.014}
  lapses: [0.101, 0.057, 0.057, 0.053]
  surrender_values: [0, 0.026, 0.053, 0.079, 0.106, 0.132, 0.158, 0.185]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 286}, {time: 3, amount: 217}, {time: 8, amount: 150}, {time: 16, amount: 281}, {time: 18, amount: 166}]}
- {name: claims_2, currency: USD, cash_flows: [{time: 1, amount: 159}, {time: 6, amount: 124}, {time: 8, amount: 253}, {time: 12, amount: 250}, {time: 16, amount: 93.8}]}
- {name: claims_3, currency: PLN, cash_flows: [{time: 1, amount: 500}, {time: 7, amount: 575}, {time: 8, amount: 663}, {time: 9, amount: 556}, {time: 15, amount: 315}]}
assets:
  amounts: {cash: 5420, shares: 1090, private: 106, offices: 911}
  bonds:
    holdings:
    - {issuer: State of GR, type: government, country: GR, rating: A, currency: EUR, face: 3080, coupon: 0, maturity: 9, frequency: 1, spread: 0.0047}
    - {issuer: State of FR, type: government, country: FR, rating: BB+, currency: PLN, face: 511, coupon: 0.035, maturity: 16, frequency: 1, spread: 0.0155}
    - {issuer: State of US, type: government, country: US, rating: CCC, currency: USD, face: 573, coupon: 0.076, maturity: 13, frequency: 1, spread: 0.0499}
    - {issuer: State of PL, type: government, country: PL, rating: AAA, currency: PLN, face: 1690, coupon: 0, maturity: 10, frequency: 1, spread: 0.001}
    - {issuer: State of HU, type: government, country: HU, rating: AAA, currency: EUR, face: 834, coupon: 0.009, maturity: 14, frequency: 1, spread: 0.0008}
    - {issuer: State of MX, type: government, country: MX, rating: CCC, currency: EUR, face: 780, coupon: 0, maturity: 13, frequency: 1, spread: 0.038}
    - {issuer: Alder Bank, type: covered bond, rating: AAA, currency: EUR, face: 1590, coupon: 0, maturity: 20, frequency: 1, spread: 0.0011}
    - {issuer: Alder Bank, rating: BB, currency: USD, face: 689, coupon: 0.049, maturity: 5, frequency: 1, spread: 0.0226}
    - {issuer: Cedar, rating: CCC, currency: EUR, face: 661, coupon: 0.073, maturity: 13, frequency: 1, spread: 0.0666}
    - {issuer: Cedar, rating: AAA, currency: USD, face: 821, coupon: 0.009, maturity: 10, frequency: 1, spread: 0.0017}
    - {issuer: Damson, rating: unrated, currency: EUR, face: 817, coupon: 0.03, maturity: 4, frequency: 1, spread: 0.0221}
    - {issuer: Damson, rating: AAA, currency: EUR, face: 535, coupon: 0, maturity: 18, frequency: 1, spread: 0.0013}
    - {issuer: Elm, rating: B, currency: EUR, face: 806, coupon: 0.038, maturity: 14, frequency: 1, spread: 0.0506}
    - {issuer: Elm, rating: BBB-, currency: EUR, face: 182, coupon: 0.046, maturity: 1, frequency: 1, spread: 0.016}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: 0.0737
      segments: {claims_1: general_liability, claims_2: motor_liability, claims_3: legal_expenses}
      premiums: {claims_1: 1650, claims_3: 3700, assurances: 374}
