# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
name: insurer_18
valuation_date: 2027-09-30
currency: EUR
curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.01735}, {term: 2, rate: 0.01926}, {term: 3, rate: 0.02045}, {term: 4, rate: 0.02115}, {term: 5, rate: 0.02153}, {term: 6, rate: 0.0217}, {term: 7, rate: 0.02174}, {term: 8, rate: 0.02171}, {term: 9, rate: 0.02163}, {term: 10, rate: 0.02152}, {term: 11, rate: 0.02142}, {term: 12, rate: 0.02131}, {term: 13, rate: 0.02121}, {term: 14, rate: 0.02112}, {term: 15, rate: 0.02105}, {term: 16, rate: 0.02098}, {term: 17, rate: 0.02092}, {term: 18, rate: 0.02087}, {term: 19, rate: 0.02083}, {term: 20, rate: 0.0208}]}
currencies:
  USD: {rate: 0.91, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.03907}, {term: 2, rate: 0.04006}, {term: 3, rate: 0.0409}, {term: 4, rate: 0.04161}, {term: 5, rate: 0.04221}, {term: 6, rate: 0.04271}, {term: 7, rate: 0.04314}, {term: 8, rate: 0.04351}, {term: 9, rate: 0.04382}, {term: 10, rate: 0.04408}, {term: 11, rate: 0.0443}, {term: 12, rate: 0.04449}, {term: 13, rate: 0.04464}, {term: 14, rate: 0.04478}, {term: 15, rate: 0.04489}, {term: 16, rate: 0.04499}, {term: 17, rate: 0.04507}, {term: 18, rate: 0.04514}, {term: 19, rate: 0.04519}, {term: 20, rate: 0.04524}]}}
  PLN: {rate: 0.233, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.06454}, {term: 2, rate: 0.06101}, {term: 3, rate: 0.05858}, {term: 4, rate: 0.05692}, {term: 5, rate: 0.05579}, {term: 6, rate: 0.05503}, {term: 7, rate: 0.05452}, {term: 8, rate: 0.05418}, {term: 9, rate: 0.05397}, {term: 10, rate: 0.05383}, {term: 11, rate: 0.05374}, {term: 12, rate: 0.05369}, {term: 13, rate: 0.05366}, {term: 14, rate: 0.05365}, {term: 15, rate: 0.05364}, {term: 16, rate: 0.05364}, {term: 17, rate: 0.05365}, {term: 18, rate: 0.05365}, {term: 19, rate: 0.05366}, {term: 20, rate: 0.05366}]}}
liabilities:
- name: pensions
  currency: EUR
  deaths: expected
  policies: [{product: annuity, age: 60, in_force: 2, term: 11, benefit: 0.762, count: 196}, {product: annuity, age: 65, in_force: 1, term: 12, benefit: 1.91, count: 71}]
  mortality: {rows: [{age: 60, q: 0.01031}, {age: 61, q: 0.01145}, {age: 62, q: 0.01272}, {age: 63, q: 0.01413}, {age: 64, q: 0.01569}, {age: 65, q: 0.01743}, {age: 66, q: 0.01935}, {age: 67, q: 0.02149}, {age: 68, q: 0.02387}, {age: 69, q: 0.02651}, {age: 70, q: 0.02944}, {age: 71, q: 0.03269}, {age: 72, q: 0.03631}, {age: 73, q: 0.04032}, {age: 74, q: 0.04478}, {age: 75, q: 0.04973}, {age: 76, q: 0.05523}, {age: 77, q: 0.06134}, {age: 78, q: 0.06812}, {age: 79, q: 0.07566}, {age: 80, q: 0.08402}, {age: 81, q: 0.09331}, {age: 82, q: 0.10363}, {age: 83, q: 0.11509}, {age: 84, q: 0.12781}, {age: 85, q: 0.14195}]}
  expenses: {per_policy: 0.025, inflation: 0.027}
- name: assurances
  currency: EUR
  deaths: expected
  policies: [{product: term, age: 62, in_force: 1, term: 11, benefit: 54.5, premium: 0.891, count: 60}, {product: endowment, age: 62, in_force: 1, term: 8, benefit: 8.03, premium: 0.964, count: 162}, {product: term, age: 62, in_force: 4, term: 14, benefit: 51.7, premium: 0.772, count: 150}]
  mortality: {rows: [{age: 60, q: 0.0117}, {age: 61, q: 0.01288}, {age: 62, q: 0.01417}, {age: 63, q: 0.0156}, {age: 64, q: 0.01717}, {age: 65, q: 0.01889}, {age: 66, q: 0.02079}, {age: 67, q: 0.02289}, {age: 68, q: 0.02519}, {age: 69, q: 0.02772}, {age: 70, q: 0.03051}, {age: 71, q: 0.03358}, {age: 72, q: 0.03696}, {age: 73, q: 0.04068}, {age: 74, q: 0.04477}, {age: 75, q: 0.04928}, {age: 76, q: 0.05423}, {age: 77, q: 0.05969}, {age: 78, q: 0.0657}, {age: 79, q: 0.0723}, {age: 80, q: 0.07958}, {age: 81, q: 0.08759}, {age: 82, q: 0.0964}, {age: 83, q: 0.1061}, {age: 84, q: 0.11677}, {age: 85, q: 0.12852}]}
  expenses: {per_policy: 0.079, inflation: 0.013, of_premium: 0.05}
  lapses: [0.101, 0.037, 0.035, 0.029]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 90.3}, {time: 5, amount: 242}, {time: 6, amount: 189}, {time: 11, amount: 201}, {time: 20, amount: 164}]}
- {name: claims_2, currency: USD, cash_flows: [{time: 1, amount: 307}, {time: 6, amount: 255}, {time: 7, amount: 550}, {time: 11, amount: 550}, {time: 20, amount: 581}]}
- {name: claims_3, currency: PLN, cash_flows: [{time: 1, amount: 1580}, {time: 4, amount: 1870}, {time: 7, amount: 826}, {time: 11, amount: 1770}, {time: 17, amount: 1650}]}
- {name: claims_4, currency: EUR, cash_flows: [{time: 1, amount: 462}, {time: 5, amount: 510}, {time: 6, amount: 464}, {time: 9, amount: 566}, {time: 13, amount: 690}]}
assets:
  amounts: {cash: 3660, shares: 402, private: 419, offices: 238}
  bonds:
    holdings:
    - {issuer: State of DE, type: government, country: DE, rating: BB+, currency: EUR, face: 1810, coupon: 0.04, maturity: 4, frequency: 1, spread: 0.0154}
    - {issuer: State of IT, type: government, country: IT, rating: BBB, currency: PLN, face: 848, coupon: 0, maturity: 6, frequency: 1, spread: 0.0088}
    - {issuer: State of US, type: government, country: US, rating: AA+, currency: USD, face: 628, coupon: 0.038, maturity: 8, frequency: 1, spread: 0.0022}
    - {issuer: State of PL, type: government, country: PL, rating: AA-, currency: PLN, face: 2480, coupon: 0.011, maturity: 13, frequency: 1, spread: 0.0022}
    - {issuer: State of HU, type: government, country: HU, rating: AA-, currency: EUR, face: 351, coupon: 0.037, maturity: 2, frequency: 1, spread: 0.0012}
    - {issuer: State of KR, type: government, country: KR, rating: AA+, currency: USD, face: 227, coupon: 0.008, maturity: 10, frequency: 1, spread: 0.0013}
    - {issuer: Alder Bank, type: covered bond, rating: A+, currency: EUR, face: 822, coupon: 0, maturity: 2, frequency: 1, spread: 0.0051}
    - {issuer: Alder Bank, rating: BB, currency: USD, face: 346, coupon: 0.032, maturity: 3, frequency: 1, spread: 0.0222}
    - {issuer: Cedar, rating: BBB+, currency: EUR, face: 205, coupon: 0, maturity: 16, frequency: 1, spread: 0.0131}
    - {issuer: Damson, rating: CCC, currency: EUR, face: 393, coupon: 0.051, maturity: 1, frequency: 1, spread: 0.0554}
    - {issuer: Elm, rating: AAA, currency: EUR, face: 831, coupon: 0.04, maturity: 8, frequency: 1, spread: 0.0015}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: 0.122
      segments: {claims_1: general_liability, claims_2: marine_aviation_transport, claims_3: non_proportional_marine_aviation_transport, claims_4: non_proportional_casualty}
      premiums: {claims_1: 996, claims_2: 2870, claims_3: 1360, claims_4: 4220, assurances: 325}
      non_proportional_cover: [claims_1, claims_2]
