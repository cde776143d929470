# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
name: insurer_10
valuation_date: 2025-12-31
currency: EUR
curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.0094}, {term: 2, rate: 0.01169}, {term: 3, rate: 0.01378}, {term: 4, rate: 0.01571}, {term: 5, rate: 0.01746}, {term: 6, rate: 0.01907}, {term: 7, rate: 0.02053}, {term: 8, rate: 0.02185}, {term: 9, rate: 0.02306}, {term: 10, rate: 0.02415}, {term: 11, rate: 0.02514}, {term: 12, rate: 0.02603}, {term: 13, rate: 0.02684}, {term: 14, rate: 0.02756}, {term: 15, rate: 0.02822}, {term: 16, rate: 0.02881}, {term: 17, rate: 0.02934}, {term: 18, rate: 0.02981}, {term: 19, rate: 0.03024}, {term: 20, rate: 0.03063}, {term: 21, rate: 0.03097}, {term: 22, rate: 0.03128}, {term: 23, rate: 0.03147}, {term: 24, rate: 0.03164}, {term: 25, rate: 0.03178}, {term: 26, rate: 0.0319}, {term: 27, rate: 0.03199}, {term: 28, rate: 0.03207}, {term: 29, rate: 0.03213}, {term: 30, rate: 0.03218}, {term: 31, rate: 0.03221}, {term: 32, rate: 0.03223}, {term: 33, rate: 0.03224}, {term: 34, rate: 0.03223}, {term: 35, rate: 0.03222}, {term: 36, rate: 0.03221}, {term: 37, rate: 0.03218}, {term: 38, rate: 0.03215}, {term: 39, rate: 0.03212}, {term: 40, rate: 0.03207}]}
currencies:
  JPY: {rate: 0.00593, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: -0.00368}, {term: 2, rate: 0.00387}, {term: 3, rate: 0.00906}, {term: 4, rate: 0.0126}, {term: 5, rate: 0.01498}, {term: 6, rate: 0.01657}, {term: 7, rate: 0.01761}, {term: 8, rate: 0.01827}, {term: 9, rate: 0.01867}, {term: 10, rate: 0.01891}, {term: 11, rate: 0.01904}, {term: 12, rate: 0.0191}, {term: 13, rate: 0.01911}, {term: 14, rate: 0.0191}, {term: 15, rate: 0.01907}, {term: 16, rate: 0.01904}, {term: 17, rate: 0.01901}, {term: 18, rate: 0.01897}, {term: 19, rate: 0.01894}, {term: 20, rate: 0.01892}]}}
  USD: {rate: 0.899, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.03843}, {term: 2, rate: 0.03894}, {term: 3, rate: 0.03918}, {term: 4, rate: 0.03924}, {term: 5, rate: 0.03918}, {term: 6, rate: 0.03903}, {term: 7, rate: 0.03883}, {term: 8, rate: 0.03861}, {term: 9, rate: 0.03837}, {term: 10, rate: 0.03813}, {term: 11, rate: 0.0379}, {term: 12, rate: 0.03769}, {term: 13, rate: 0.03749}, {term: 14, rate: 0.0373}, {term: 15, rate: 0.03713}, {term: 16, rate: 0.03699}, {term: 17, rate: 0.03685}, {term: 18, rate: 0.03673}, {term: 19, rate: 0.03663}, {term: 20, rate: 0.03654}]}}
liabilities:
- name: pensions
  currency: EUR
  deaths: expected
  policies: [{product: annuity, age: 66, in_force: 0, term: 8, benefit: 0.537, count: 75}, {product: annuity, age: 68, in_force: 3, term: 13, benefit: 0.879, count: 147}]
  mortality: {rows: [{age: 60, q: 0.00701}, {age: 61, q: 0.00764}, {age: 62, q: 0.00833}, {age: 63, q: 0.00908}, {age: 64, q: 0.0099}, {age: 65, q: 0.01079}, {age: 66, q: 0.01176}, {age: 67, q: 0.01282}, {age: 68, q: 0.01397}, {age: 69, q: 0.01523}, {age: 70, q: 0.0166}, {age: 71, q: 0.0181}, {age: 72, q: 0.01972}, {age: 73, q: 0.0215}, {age: 74, q: 0.02344}, {age: 75, q: 0.02555}, {age: 76, q: 0.02784}, {age: 77, q: 0.03035}, {age: 78, q: 0.03308}, {age: 79, q: 0.03606}, {age: 80, q: 0.03931}, {age: 81, q: 0.04285}, {age: 82, q: 0.0467}, {age: 83, q: 0.05091}, {age: 84, q: 0.05549}, {age: 85, q: 0.06049}]}
  expenses: {per_policy: 0.052, inflation: 0.013}
- name: assurances
  currency: EUR
  deaths: expected
  policies: [{product: term, age: 64, in_force: 4, term: 13, benefit: 57.4, premium: 1.29, count: 190}, {product: endowment, age: 63, in_force: 1, term: 10, benefit: 11.7, premium: 0.989, count: 156}, {product: endowment, age: 60, in_force: 2, term: 9, benefit: 14.3, premium: 1.32, count: 131}]
  mortality: {rows: [{age: 60, q: 0.00625}, {age: 61, q: 0.00689}, {age: 62, q: 0.00759}, {age: 63, q: 0.00836}, {age: 64, q: 0.00921}, {age: 65, q: 0.01014}, {age: 66, q: 0.01117}, {age: 67, q: 0.01231}, {age: 68, q: 0.01356}, {age: 69, q: 0.01494}, {age: 70, q: 0.01646}, {age: 71, q: 0.01813}, {age: 72, q: 0.01998}, {age: 73, q: 0.02201}, {age: 74, q: 0.02425}, {age: 75, q: 0.02671}, {age: 76, q: 0.02943}, {age: 77, q: 0.03242}, {age: 78, q: 0.03572}, {age: 79, q: 0.03935}, {age: 80, q: 0.04335}, {age: 81, q: 0.04776}, {age: 82, q: 0.05261}, {age: 83, q: 0.05796}, {age: 84, q: 0.06386}, {age: 85, q: 0.07035}]}
  expenses: {per_policy: 0.076, inflation: 0.03, of_premium: 0.049}
  lapses: [0.121, 0.096, 0.08, 0.024]
  surrender_values: [0, 0.009, 0.018, 0.027, 0.036, 0.045, 0.054, 0.063]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 333}, {time: 4, amount: 555}, {time: 8, amount: 540}, {time: 17, amount: 503}, {time: 37, amount: 540}]}
- {name: claims_2, currency: JPY, cash_flows: [{time: 1, amount: 96100}, {time: 5, amount: 64400}, {time: 6, amount: 49300}, {time: 13, amount: 94200}, {time: 20, amount: 58500}]}
- {name: claims_3, currency: USD, cash_flows: [{time: 1, amount: 732}, {time: 3, amount: 298}, {time: 5, amount: 337}, {time: 11, amount: 437}, {time: 13, amount: 695}]}
- {name: claims_4, currency: EUR, cash_flows: [{time: 1, amount: 307}, {time: 4, amount: 515}, {time: 5, amount: 585}, {time: 14, amount: 549}, {time: 26, amount: 374}]}
assets:
  amounts: {cash: 2090, shares: 1030, private: 1090, offices: 903}
  bonds:
    holdings:
    - {issuer: State of DE, type: government, country: DE, rating: BB, currency: EUR, face: 2590, coupon: 0.042, maturity: 12, frequency: 1, spread: 0.0171}
    - {issuer: State of FR, type: government, country: FR, rating: BB, currency: JPY, face: 118000, coupon: 0.048, maturity: 12, frequency: 1, spread: 0.012}
    - {issuer: State of FR, type: government, country: FR, rating: BB, currency: EUR, face: 786, coupon: 0.049, maturity: 39, frequency: 1, spread: 0.0096}
    - {issuer: State of JP, type: government, country: JP, rating: BBB, currency: JPY, face: 179000, coupon: 0.033, maturity: 11, frequency: 1, spread: 0.007}
    - {issuer: State of US, type: government, country: US, rating: BB+, currency: USD, face: 722, coupon: 0.027, maturity: 8, frequency: 1, spread: 0.0141}
    - {issuer: State of TR, type: government, country: TR, rating: B+, currency: EUR, face: 676, coupon: 0.031, maturity: 4, frequency: 1, spread: 0.018}
    - {issuer: Alder Bank, type: covered bond, rating: AAA, currency: EUR, face: 3350, coupon: 0.035, maturity: 40, frequency: 1, spread: 0.0007}
    - {issuer: Alder Bank, rating: A+, currency: EUR, face: 845, coupon: 0.037, maturity: 11, frequency: 1, spread: 0.005}
    - {issuer: Birch Bank, type: covered bond, rating: AA-, currency: EUR, face: 3370, coupon: 0, maturity: 11, frequency: 1, spread: 0.0019}
    - {issuer: Birch Bank, rating: A+, currency: EUR, face: 620, coupon: 0.018, maturity: 6, frequency: 1, spread: 0.0096}
    - {issuer: Cedar, rating: BB-, currency: JPY, face: 105000, coupon: 0.049, maturity: 14, frequency: 1, spread: 0.0322}
    - {issuer: Damson, rating: BBB+, currency: JPY, face: 70400, coupon: 0.023, maturity: 4, frequency: 1, spread: 0.012}
    - {issuer: Elm, rating: A-, currency: USD, face: 260, coupon: 0.019, maturity: 5, frequency: 1, spread: 0.0049}
    - {issuer: Fir, rating: BBB-, currency: EUR, face: 92, coupon: 0.036, maturity: 20, frequency: 1, spread: 0.0105}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: -0.0792
      segments: {claims_1: fire_and_property, claims_2: non_proportional_casualty, claims_3: marine_aviation_transport, claims_4: non_proportional_marine_aviation_transport}
      premiums: {claims_1: 2240, claims_2: 283000, claims_3: 1400, claims_4: 630, assurances: 572}
