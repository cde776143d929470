# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
name: insurer_02
valuation_date: 2025-12-31
currency: EUR
curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.01405}, {term: 2, rate: 0.01903}, {term: 3, rate: 0.02277}, {term: 4, rate: 0.02557}, {term: 5, rate: 0.02768}, {term: 6, rate: 0.02926}, {term: 7, rate: 0.03045}, {term: 8, rate: 0.03134}, {term: 9, rate: 0.03201}, {term: 10, rate: 0.03251}, {term: 11, rate: 0.03289}, {term: 12, rate: 0.03317}, {term: 13, rate: 0.03338}, {term: 14, rate: 0.03354}, {term: 15, rate: 0.03366}, {term: 16, rate: 0.03375}, {term: 17, rate: 0.03382}, {term: 18, rate: 0.03387}, {term: 19, rate: 0.0339}, {term: 20, rate: 0.03393}]}
currencies:
  USD: {rate: 0.891, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.0473}, {term: 2, rate: 0.04598}, {term: 3, rate: 0.04493}, {term: 4, rate: 0.04409}, {term: 5, rate: 0.04344}, {term: 6, rate: 0.04293}, {term: 7, rate: 0.04255}, {term: 8, rate: 0.04227}, {term: 9, rate: 0.04208}, {term: 10, rate: 0.04195}, {term: 11, rate: 0.04187}, {term: 12, rate: 0.04183}, {term: 13, rate: 0.04183}, {term: 14, rate: 0.04186}, {term: 15, rate: 0.0419}, {term: 16, rate: 0.04196}, {term: 17, rate: 0.04203}, {term: 18, rate: 0.04211}, {term: 19, rate: 0.04219}, {term: 20, rate: 0.04227}, {term: 21, rate: 0.04235}, {term: 22, rate: 0.04243}, {term: 23, rate: 0.04243}, {term: 24, rate: 0.04243}, {term: 25, rate: 0.04243}]}}
  GBP: {rate: 1.15, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.04031}, {term: 2, rate: 0.03991}, {term: 3, rate: 0.0396}, {term: 4, rate: 0.03937}, {term: 5, rate: 0.0392}, {term: 6, rate: 0.03907}, {term: 7, rate: 0.03898}, {term: 8, rate: 0.03892}, {term: 9, rate: 0.03888}, {term: 10, rate: 0.03885}, {term: 11, rate: 0.03884}, {term: 12, rate: 0.03883}, {term: 13, rate: 0.03883}, {term: 14, rate: 0.03884}, {term: 15, rate: 0.03885}, {term: 16, rate: 0.03886}, {term: 17, rate: 0.03887}, {term: 18, rate: 0.03889}, {term: 19, rate: 0.0389}, {term: 20, rate: 0.03891}]}}
  JPY: {rate: 0.00627, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.00164}, {term: 2, rate: 0.00362}, {term: 3, rate: 0.00533}, {term: 4, rate: 0.0068}, {term: 5, rate: 0.00805}, {term: 6, rate: 0.00912}, {term: 7, rate: 0.01004}, {term: 8, rate: 0.01082}, {term: 9, rate: 0.01148}, {term: 10, rate: 0.01205}, {term: 11, rate: 0.01252}, {term: 12, rate: 0.01292}, {term: 13, rate: 0.01326}, {term: 14, rate: 0.01355}, {term: 15, rate: 0.01378}, {term: 16, rate: 0.01398}, {term: 17, rate: 0.01414}, {term: 18, rate: 0.01428}, {term: 19, rate: 0.01439}, {term: 20, rate: 0.01448}, {term: 21, rate: 0.01455}, {term: 22, rate: 0.01461}, {term: 23, rate: 0.01457}, {term: 24, rate: 0.01452}, {term: 25, rate: 0.01447}]}}
liabilities:
- name: pensions
  currency: USD
  deaths: expected
  policies: [{product: annuity, age: 63, in_force: 3, term: 15, benefit: 2, count: 136}, {product: annuity, age: 70, in_force: 0, term: 10, benefit: 0.872, count: 86}]
  mortality: {rows: [{age: 60, q: 0.00845}, {age: 61, q: 0.00936}, {age: 62, q: 0.01038}, {age: 63, q: 0.01151}, {age: 64, q: 0.01276}, {age: 65, q: 0.01414}, {age: 66, q: 0.01568}, {age: 67, q: 0.01738}, {age: 68, q: 0.01926}, {age: 69, q: 0.02135}, {age: 70, q: 0.02367}, {age: 71, q: 0.02624}, {age: 72, q: 0.02909}, {age: 73, q: 0.03224}, {age: 74, q: 0.03574}, {age: 75, q: 0.03962}, {age: 76, q: 0.04392}, {age: 77, q: 0.04869}, {age: 78, q: 0.05397}, {age: 79, q: 0.05983}, {age: 80, q: 0.06633}, {age: 81, q: 0.07352}, {age: 82, q: 0.0815}, {age: 83, q: 0.09035}, {age: 84, q: 0.10015}, {age: 85, q: 0.11102}]}
  expenses: {per_policy: 0.047, inflation: 0.02}
- name: assurances
  currency: USD
  deaths: expected
  policies: [{product: term, age: 60, in_force: 1, term: 9, benefit: 33.8, premium: 0.644, count: 176}, {product: endowment, age: 61, in_force: 0, term: 13, benefit: 6.4, premium: 0.386, count: 169}, {product: endowment, age: 62, in_force: 2, term: 7, benefit: 12.5, premium: 2.12, count: 151}]
  mortality: {rows: [{age: 60, q: 0.00854}, {age: 61, q: 0.00942}, {age: 62, q: 0.01039}, {age: 63, q: 0.01146}, {age: 64, q: 0.01264}, {age: 65, q: 0.01394}, {age: 66, q: 0.01538}, {age: 67, q: 0.01696}, {age: 68, q: 0.01871}, {age: 69, q: 0.02064}, {age: 70, q: 0.02277}, {age: 71, q: 0.02511}, {age: 72, q: 0.0277}, {age: 73, q: 0.03056}, {age: 74, q: 0.03371}, {age: 75, q: 0.03718}, {age: 76, q: 0.04102}, {age: 77, q: 0.04524}, {age: 78, q: 0.04991}, {age: 79, q: 0.05505}, {age: 80, q: 0.06073}, {age: 81, q: 0.06699}, {age: 82, q: 0.07389}, {age: 83, q: 0.08151}, {age: 84, q: 0.08991}, {age: 85, q: 0.09918}]}
  expenses: {per_policy: 0.035, inflation: 0.028, of_premium: 0.033}
  lapses: [0.121, 0.102, 0.087, 0.045]
  surrender_values: [0, 0.01, 0.019, 0.029, 0.038, 0.048, 0.058, 0.067]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 308}, {time: 2, amount: 724}, {time: 4, amount: 311}, {time: 10, amount: 741}, {time: 18, amount: 718}]}
- {name: claims_2, currency: USD, cash_flows: [{time: 1, amount: 662}, {time: 3, amount: 277}, {time: 8, amount: 699}, {time: 13, amount: 716}, {time: 23, amount: 653}]}
- {name: claims_3, currency: GBP, cash_flows: [{time: 1, amount: 627}, {time: 5, amount: 558}, {time: 8, amount: 782}, {time: 10, amount: 394}, {time: 17, amount: 338}]}
assets:
  amounts: {cash: 2590, shares: 952, private: 755, offices: 106}
  bonds:
    holdings:
    - {issuer: State of IT, type: government, country: IT, rating: BB+, currency: EUR, face: 2920, coupon: 0.046, maturity: 10, frequency: 1, spread: 0.0137}
    - {issuer: State of FR, type: government, country: FR, rating: BBB+, currency: JPY, face: 118000, coupon: 0, maturity: 3, frequency: 1, spread: 0.0044}
    - {issuer: State of US, type: government, country: US, rating: unrated, currency: USD, face: 965, coupon: 0.031, maturity: 9, frequency: 1, spread: 0.0107}
    - {issuer: State of GB, type: government, country: GB, rating: B+, currency: GBP, face: 409, coupon: 0.034, maturity: 3, frequency: 1, spread: 0.0191}
    - {issuer: State of JP, type: government, country: JP, rating: BB+, currency: JPY, face: 148000, coupon: 0.051, maturity: 1, frequency: 1, spread: 0.0181}
    - {issuer: State of SE, type: government, country: SE, rating: AA, currency: EUR, face: 346, coupon: 0.021, maturity: 2, frequency: 1, spread: 0.0014}
    - {issuer: State of CA, type: government, country: CA, rating: CCC, currency: EUR, face: 430, coupon: 0.077, maturity: 12, frequency: 1, spread: 0.0426}
    - {issuer: Alder Bank, type: covered bond, rating: A, currency: EUR, face: 647, coupon: 0.037, maturity: 7, frequency: 1, spread: 0.003}
    - {issuer: Alder Bank, type: covered bond, rating: AAA, currency: USD, face: 121, coupon: 0, maturity: 5, frequency: 1, spread: 0.001}
    - {issuer: Alder Bank, rating: A+, currency: EUR, face: 697, coupon: 0.027, maturity: 12, frequency: 1, spread: 0.0088}
    - {issuer: Birch Bank, type: covered bond, rating: AAA, currency: EUR, face: 2040, coupon: 0.03, maturity: 13, frequency: 1, spread: 0.0009}
    - {issuer: Cedar, rating: AAA, currency: GBP, face: 186, coupon: 0, maturity: 17, frequency: 1, spread: 0.0013}
    - {issuer: Cedar, rating: CCC, currency: EUR, face: 848, coupon: 0.046, maturity: 16, frequency: 1, spread: 0.0523}
    - {issuer: Damson, rating: BB-, currency: GBP, face: 416, coupon: 0, maturity: 16, frequency: 1, spread: 0.034}
    - {issuer: Damson, rating: AA, currency: EUR, face: 378, coupon: 0, maturity: 20, frequency: 1, spread: 0.0038}
    - {issuer: Elm, rating: A-, currency: GBP, face: 63.7, coupon: 0, maturity: 6, frequency: 1, spread: 0.0098}
    - {issuer: Elm, rating: CCC, currency: GBP, face: 89.4, coupon: 0.066, maturity: 11, frequency: 1, spread: 0.087}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: 0.0691
      segments: {claims_1: fire_and_property, claims_2: non_proportional_marine_aviation_transport, claims_3: legal_expenses}
      premiums: {claims_1: 1590, claims_2: 3330, claims_3: 3850, assurances: 499}
