# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
name: insurer_23
valuation_date: 2027-12-31
currency: EUR
curve: {compounding: annual, units: decimal, extrapolation: {method: ultimate_forward_rate, ultimate_forward_rate: 0.0345, first_smoothing_point: 20, alpha: 0.11, weights: {20: 0.13, 30: 0.63, 50: 0.24}}, rows: [{term: 1, rate: 0.00796}, {term: 2, rate: 0.01066}, {term: 3, rate: 0.01288}, {term: 4, rate: 0.01471}, {term: 5, rate: 0.01621}, {term: 6, rate: 0.01744}, {term: 7, rate: 0.01846}, {term: 8, rate: 0.01929}, {term: 9, rate: 0.01998}, {term: 10, rate: 0.02054}, {term: 11, rate: 0.021}, {term: 12, rate: 0.02138}, {term: 13, rate: 0.02169}, {term: 14, rate: 0.02195}, {term: 15, rate: 0.02216}, {term: 16, rate: 0.02233}, {term: 17, rate: 0.02247}, {term: 18, rate: 0.02259}, {term: 19, rate: 0.02268}, {term: 20, rate: 0.02276}, {term: 30, rate: 0.02243}, {term: 50, rate: 0.02088}]}
currencies:
  USD: {rate: 0.901, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.0493}, {term: 2, rate: 0.04383}, {term: 3, rate: 0.04017}, {term: 4, rate: 0.03775}, {term: 5, rate: 0.03616}, {term: 6, rate: 0.03513}, {term: 7, rate: 0.03448}, {term: 8, rate: 0.03407}, {term: 9, rate: 0.03382}, {term: 10, rate: 0.03368}, {term: 11, rate: 0.03361}, {term: 12, rate: 0.03357}, {term: 13, rate: 0.03356}, {term: 14, rate: 0.03356}, {term: 15, rate: 0.03357}, {term: 16, rate: 0.03359}, {term: 17, rate: 0.0336}, {term: 18, rate: 0.03362}, {term: 19, rate: 0.03363}, {term: 20, rate: 0.03364}]}}
  PLN: {rate: 0.243, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.05984}, {term: 2, rate: 0.05895}, {term: 3, rate: 0.0579}, {term: 4, rate: 0.05681}, {term: 5, rate: 0.05573}, {term: 6, rate: 0.05471}, {term: 7, rate: 0.05377}, {term: 8, rate: 0.05292}, {term: 9, rate: 0.05217}, {term: 10, rate: 0.0515}, {term: 11, rate: 0.05093}, {term: 12, rate: 0.05043}, {term: 13, rate: 0.05001}, {term: 14, rate: 0.04964}, {term: 15, rate: 0.04934}, {term: 16, rate: 0.04908}, {term: 17, rate: 0.04886}, {term: 18, rate: 0.04868}, {term: 19, rate: 0.04852}, {term: 20, rate: 0.0484}]}}
  JPY: {rate: 0.00609, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: -0.00008}, {term: 2, rate: 0.00268}, {term: 3, rate: 0.00507}, {term: 4, rate: 0.00714}, {term: 5, rate: 0.00894}, {term: 6, rate: 0.01051}, {term: 7, rate: 0.01186}, {term: 8, rate: 0.01304}, {term: 9, rate: 0.01405}, {term: 10, rate: 0.01494}, {term: 11, rate: 0.0157}, {term: 12, rate: 0.01637}, {term: 13, rate: 0.01694}, {term: 14, rate: 0.01744}, {term: 15, rate: 0.01788}, {term: 16, rate: 0.01825}, {term: 17, rate: 0.01858}, {term: 18, rate: 0.01886}, {term: 19, rate: 0.0191}, {term: 20, rate: 0.01932}]}}
liabilities:
- name: pensions
  currency: PLN
  deaths: expected
  policies: [{product: annuity, age: 70, in_force: 4, term: 14, benefit: 5.35, count: 164}, {product: annuity, age: 61, in_force: 0, term: 14, benefit: 6.77, count: 282}]
  mortality: {rows: [{age: 60, q: 0.00649}, {age: 61, q: 0.00724}, {age: 62, q: 0.00808}, {age: 63, q: 0.00902}, {age: 64, q: 0.01006}, {age: 65, q: 0.01123}, {age: 66, q: 0.01253}, {age: 67, q: 0.01399}, {age: 68, q: 0.01561}, {age: 69, q: 0.01742}, {age: 70, q: 0.01944}, {age: 71, q: 0.02169}, {age: 72, q: 0.02421}, {age: 73, q: 0.02701}, {age: 74, q: 0.03015}, {age: 75, q: 0.03364}, {age: 76, q: 0.03754}, {age: 77, q: 0.0419}, {age: 78, q: 0.04676}, {age: 79, q: 0.05218}, {age: 80, q: 0.05823}, {age: 81, q: 0.06498}, {age: 82, q: 0.07252}, {age: 83, q: 0.08093}, {age: 84, q: 0.09031}, {age: 85, q: 0.10079}]}
  expenses: {per_policy: 0.16, inflation: 0.008}
- name: assurances
  currency: EUR
  deaths: expected
  policies: [{product: term, age: 63, in_force: 1, term: 9, benefit: 29.1, premium: 0.988, count: 219}, {product: endowment, age: 61, in_force: 4, term: 11, benefit: 8.86, premium: 0.884, count: 209}, {product: endowment, age: 64, in_force: 2, term: 14, benefit: 8.36, premium: 0.637, count: 297}]
  mortality: {rows: [{age: 60, q: 0.01104}, {age: 61, q: 0.01203}, {age: 62, q: 0.01311}, {age: 63, q: 0.01428}, {age: 64, q: 0.01556}, {age: 65, q: 0.01696}, {age: 66, q: 0.01848}, {age: 67, q: 0.02014}, {age: 68, q: 0.02195}, {age: 69, q: 0.02392}, {age: 70, q: 0.02607}, {age: 71, q: 0.02841}, {age: 72, q: 0.03096}, {age: 73, q: 0.03374}, {age: 74, q: 0.03677}, {age: 75, q: 0.04007}, {age: 76, q: 0.04366}, {age: 77, q: 0.04758}, {age: 78, q: 0.05185}, {age: 79, q: 0.05651}, {age: 80, q: 0.06158}, {age: 81, q: 0.06711}, {age: 82, q: 0.07313}, {age: 83, q: 0.0797}, {age: 84, q: 0.08685}, {age: 85, q: 0.09464}]}
  expenses: {per_policy: 0.021, inflation: 0.018, of_premium: 0.029}
  lapses: [0.112, 0.062, 0.056, 0.021]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 731}, {time: 2, amount: 647}, {time: 8, amount: 776}, {time: 18, amount: 1070}, {time: 25, amount: 826}, {time: 41, amount: 1060}, {time: 60, amount: 915}]}
- {name: claims_2, currency: USD, cash_flows: [{time: 1, amount: 379}, {time: 5, amount: 224}, {time: 8, amount: 338}, {time: 11, amount: 223}, {time: 16, amount: 359}]}
- {name: claims_3, currency: PLN, cash_flows: [{time: 1, amount: 2900}, {time: 6, amount: 2500}, {time: 8, amount: 2560}, {time: 11, amount: 1810}, {time: 15, amount: 2270}]}
assets:
  amounts: {cash: 3210, shares: 978, private: 146, offices: 595}
  bonds:
    holdings:
    - {issuer: State of IT, type: government, country: IT, rating: A-, currency: EUR, face: 2890, coupon: 0.032, maturity: 6, frequency: 1, spread: 0.0038}
    - {issuer: State of DE, type: government, country: DE, rating: BB-, currency: USD, face: 135, coupon: 0.026, maturity: 4, frequency: 1, spread: 0.016}
    - {issuer: State of US, type: government, country: US, rating: unrated, currency: USD, face: 1260, coupon: 0.043, maturity: 14, frequency: 1, spread: 0.012}
    - {issuer: State of PL, type: government, country: PL, rating: A-, currency: PLN, face: 1520, coupon: 0.011, maturity: 14, frequency: 1, spread: 0.0028}
    - {issuer: State of JP, type: government, country: JP, rating: B+, currency: JPY, face: 7890, coupon: 0.058, maturity: 13, frequency: 1, spread: 0.015}
    - {issuer: State of HU, type: government, country: HU, rating: BBB, currency: EUR, face: 789, coupon: 0.039, maturity: 6, frequency: 1, spread: 0.0076}
    - {issuer: State of MX, type: government, country: MX, rating: unrated, currency: JPY, face: 41500, coupon: 0.03, maturity: 20, frequency: 1, spread: 0.0134}
    - {issuer: Alder Bank, type: covered bond, rating: A-, currency: EUR, face: 630, coupon: 0.02, maturity: 6, frequency: 1, spread: 0.0051}
    - {issuer: Alder Bank, type: covered bond, rating: A+, currency: EUR, face: 573, coupon: 0.024, maturity: 37, frequency: 1, spread: 0.0033}
    - {issuer: Alder Bank, rating: BB, currency: PLN, face: 694, coupon: 0.037, maturity: 5, frequency: 1, spread: 0.0176}
    - {issuer: Cedar, rating: A, currency: USD, face: 171, coupon: 0.022, maturity: 6, frequency: 1, spread: 0.0056}
    - {issuer: Cedar, rating: AAA, currency: USD, face: 538, coupon: 0.021, maturity: 12, frequency: 1, spread: 0.0016}
    - {issuer: Damson, rating: unrated, currency: USD, face: 981, coupon: 0, maturity: 4, frequency: 1, spread: 0.0213}
    - {issuer: Elm, rating: BBB, currency: EUR, face: 809, coupon: 0, maturity: 3, frequency: 1, spread: 0.013}
    - {issuer: Fir, rating: BB+, currency: JPY, face: 32900, coupon: 0.02, maturity: 10, frequency: 1, spread: 0.0255}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: 0.0735
      segments: {claims_1: motor_liability, claims_2: assistance, claims_3: marine_aviation_transport}
      premiums: {claims_1: 1980, claims_2: 2410, assurances: 590}
      non_proportional_cover: [claims_1, claims_2]
