# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
# The package has no table for covered bonds in 2027, so its table of 2016 is used.
name: insurer_19
valuation_date: 2027-12-31
currency: EUR
curve: {compounding: annual, units: decimal, extrapolation: {method: ultimate_forward_rate, ultimate_forward_rate: 0.0315, first_smoothing_point: 20, alpha: 0.11, weights: {20: 0.27, 25: 0.08, 30: 0.12, 40: 0.12, 50: 0.41}}, rows: [{term: 1, rate: -0.00537}, {term: 2, rate: -0.00147}, {term: 3, rate: 0.00184}, {term: 4, rate: 0.00463}, {term: 5, rate: 0.00698}, {term: 6, rate: 0.00897}, {term: 7, rate: 0.01064}, {term: 8, rate: 0.01205}, {term: 9, rate: 0.01323}, {term: 10, rate: 0.01422}, {term: 11, rate: 0.01506}, {term: 12, rate: 0.01576}, {term: 13, rate: 0.01634}, {term: 14, rate: 0.01683}, {term: 15, rate: 0.01724}, {term: 16, rate: 0.01759}, {term: 17, rate: 0.01787}, {term: 18, rate: 0.01811}, {term: 19, rate: 0.01831}, {term: 20, rate: 0.01848}, {term: 25, rate: 0.01874}, {term: 30, rate: 0.01854}, {term: 40, rate: 0.01785}, {term: 50, rate: 0.01707}]}
currencies:
  SEK: {rate: 0.0912, curve: {compounding: annual, units: decimal, extrapolation: {method: ultimate_forward_rate, ultimate_forward_rate: 0.033, first_smoothing_point: 10, alpha: 0.4, weights: {10: 0.33, 15: 0.56, 20: 0.11}}, rows: [{term: 1, rate: -0.00116}, {term: 2, rate: 0.00189}, {term: 3, rate: 0.00455}, {term: 4, rate: 0.00689}, {term: 5, rate: 0.00893}, {term: 6, rate: 0.01071}, {term: 7, rate: 0.01228}, {term: 8, rate: 0.01365}, {term: 9, rate: 0.01484}, {term: 10, rate: 0.01589}, {term: 15, rate: 0.01947}, {term: 20, rate: 0.0213}]}}
  USD: {rate: 0.863, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.0381}, {term: 2, rate: 0.03935}, {term: 3, rate: 0.04039}, {term: 4, rate: 0.04127}, {term: 5, rate: 0.04199}, {term: 6, rate: 0.0426}, {term: 7, rate: 0.0431}, {term: 8, rate: 0.04352}, {term: 9, rate: 0.04387}, {term: 10, rate: 0.04416}, {term: 11, rate: 0.04441}, {term: 12, rate: 0.04461}, {term: 13, rate: 0.04478}, {term: 14, rate: 0.04492}, {term: 15, rate: 0.04504}, {term: 16, rate: 0.04513}, {term: 17, rate: 0.04522}, {term: 18, rate: 0.04528}, {term: 19, rate: 0.04534}, {term: 20, rate: 0.04539}]}}
liabilities:
- name: pensions
  currency: EUR
  deaths: expected
  policies: [{product: annuity, age: 60, in_force: 2, term: 12, benefit: 1.74, count: 185}, {product: annuity, age: 64, in_force: 3, term: 8, benefit: 1.13, count: 105}]
  mortality: {rows: [{age: 60, q: 0.00957}, {age: 61, q: 0.01046}, {age: 62, q: 0.01142}, {age: 63, q: 0.01247}, {age: 64, q: 0.01362}, {age: 65, q: 0.01487}, {age: 66, q: 0.01624}, {age: 67, q: 0.01773}, {age: 68, q: 0.01937}, {age: 69, q: 0.02115}, {age: 70, q: 0.0231}, {age: 71, q: 0.02522}, {age: 72, q: 0.02754}, {age: 73, q: 0.03008}, {age: 74, q: 0.03285}, {age: 75, q: 0.03587}, {age: 76, q: 0.03917}, {age: 77, q: 0.04278}, {age: 78, q: 0.04671}, {age: 79, q: 0.05101}, {age: 80, q: 0.05571}, {age: 81, q: 0.06084}, {age: 82, q: 0.06643}, {age: 83, q: 0.07255}, {age: 84, q: 0.07923}, {age: 85, q: 0.08652}]}
  expenses: {per_policy: 0.045, inflation: 0.017}
- name: assurances
  currency: USD
  deaths: expected
  policies: [{product: term, age: 61, in_force: 3, term: 12, benefit: 27.4, premium: 1.06, count: 294}, {product: endowment, age: 61, in_force: 2, term: 14, benefit: 9.06, premium: 0.707, count: 208}, {product: term, age: 63, in_force: 4, term: 13, benefit: 65.1, premium: 2.35, count: 312}]
  mortality: {rows: [{age: 60, q: 0.00641}, {age: 61, q: 0.00702}, {age: 62, q: 0.0077}, {age: 63, q: 0.00843}, {age: 64, q: 0.00924}, {age: 65, q: 0.01013}, {age: 66, q: 0.0111}, {age: 67, q: 0.01217}, {age: 68, q: 0.01334}, {age: 69, q: 0.01462}, {age: 70, q: 0.01602}, {age: 71, q: 0.01755}, {age: 72, q: 0.01924}, {age: 73, q: 0.02108}, {age: 74, q: 0.02311}, {age: 75, q: 0.02532}, {age: 76, q: 0.02775}, {age: 77, q: 0.03042}, {age: 78, q: 0.03334}, {age: 79, q: 0.03653}, {age: 80, q: 0.04004}, {age: 81, q: 0.04388}, {age: 82, q: 0.04809}, {age: 83, q: 0.0527}, {age: 84, q: 0.05776}, {age: 85, q: 0.0633}]}
  expenses: {per_policy: 0.069, inflation: 0.029, of_premium: 0.056}
  lapses: [0.123, 0.058, 0.033, 0.022]
  surrender_values: [0, 0.018, 0.036, 0.054, 0.072, 0.089, 0.107, 0.125]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 699}, {time: 3, amount: 423}, {time: 8, amount: 303}, {time: 19, amount: 830}, {time: 29, amount: 672}, {time: 51, amount: 845}, {time: 60, amount: 722}]}
- {name: claims_2, currency: SEK, cash_flows: [{time: 1, amount: 1740}, {time: 3, amount: 2180}, {time: 7, amount: 2060}, {time: 15, amount: 2830}, {time: 23, amount: 2030}, {time: 24, amount: 2060}, {time: 30, amount: 3970}]}
- {name: claims_3, currency: USD, cash_flows: [{time: 1, amount: 983}, {time: 4, amount: 490}, {time: 6, amount: 1140}, {time: 13, amount: 809}, {time: 14, amount: 525}]}
assets:
  amounts: {cash: 4330, shares: 659, private: 537, offices: 736}
  bonds:
    holdings:
    - {issuer: State of FR, type: government, country: FR, rating: A-, currency: EUR, face: 2430, coupon: 0.027, maturity: 13, frequency: 1, spread: 0.0043}
    - {issuer: State of GR, type: government, country: GR, rating: AA-, currency: SEK, face: 4720, coupon: 0, maturity: 1, frequency: 1, spread: 0.0019}
    - {issuer: State of GR, type: government, country: GR, rating: AA-, currency: EUR, face: 101, coupon: 0, maturity: 6, frequency: 1, spread: 0.0019}
    - {issuer: State of SE, type: government, country: SE, rating: AA-, currency: SEK, face: 9560, coupon: 0, maturity: 12, frequency: 1, spread: 0.0021}
    - {issuer: State of US, type: government, country: US, rating: A+, currency: USD, face: 63.5, coupon: 0, maturity: 12, frequency: 1, spread: 0.004}
    - {issuer: State of TR, type: government, country: TR, rating: B-, currency: EUR, face: 851, coupon: 0.062, maturity: 33, frequency: 1, spread: 0.0181}
    - {issuer: European Investment Bank, type: supranational, rating: AAA, currency: EUR, face: 612, coupon: 0.026, maturity: 6, frequency: 1, spread: 0.0006}
    - {issuer: Alder Bank, type: covered bond, rating: AAA, currency: EUR, face: 1540, coupon: 0.027, maturity: 1, frequency: 1, spread: 0.0009}
    - {issuer: Cedar, rating: unrated, currency: USD, face: 701, coupon: 0.038, maturity: 5, frequency: 1, spread: 0.017}
    - {issuer: Cedar, rating: BB, currency: USD, face: 190, coupon: 0.031, maturity: 2, frequency: 1, spread: 0.0252}
    - {issuer: Damson, rating: B+, currency: USD, face: 320, coupon: 0, maturity: 10, frequency: 1, spread: 0.0578}
    - {issuer: Damson, rating: unrated, currency: EUR, face: 471, coupon: 0.026, maturity: 2, frequency: 1, spread: 0.0287}
    - {issuer: Elm, rating: BB, currency: SEK, face: 7250, coupon: 0.021, maturity: 11, frequency: 1, spread: 0.0323}
    - {issuer: Elm, rating: A+, currency: USD, face: 217, coupon: 0, maturity: 6, frequency: 1, spread: 0.0071}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: -0.076
      segments: {claims_1: fire_and_property, claims_2: other_motor, claims_3: general_liability}
      premiums: {claims_1: 6610, claims_2: 11000, claims_3: 2540, assurances: 1190}
