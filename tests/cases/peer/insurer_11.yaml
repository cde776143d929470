# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
name: insurer_11
valuation_date: 2025-06-30
currency: EUR
curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: -0.00109}, {term: 2, rate: 0.00489}, {term: 3, rate: 0.0099}, {term: 4, rate: 0.0141}, {term: 5, rate: 0.01762}, {term: 6, rate: 0.02056}, {term: 7, rate: 0.02301}, {term: 8, rate: 0.02506}, {term: 9, rate: 0.02677}, {term: 10, rate: 0.02819}, {term: 11, rate: 0.02937}, {term: 12, rate: 0.03035}, {term: 13, rate: 0.03116}, {term: 14, rate: 0.03183}, {term: 15, rate: 0.03238}, {term: 16, rate: 0.03284}, {term: 17, rate: 0.03321}, {term: 18, rate: 0.03351}, {term: 19, rate: 0.03376}, {term: 20, rate: 0.03396}, {term: 21, rate: 0.03412}, {term: 22, rate: 0.03425}, {term: 23, rate: 0.03427}, {term: 24, rate: 0.03428}, {term: 25, rate: 0.03426}, {term: 26, rate: 0.03423}, {term: 27, rate: 0.03419}, {term: 28, rate: 0.03414}, {term: 29, rate: 0.03408}, {term: 30, rate: 0.03402}, {term: 31, rate: 0.03395}, {term: 32, rate: 0.03388}, {term: 33, rate: 0.0338}, {term: 34, rate: 0.03372}, {term: 35, rate: 0.03364}, {term: 36, rate: 0.03356}, {term: 37, rate: 0.03348}, {term: 38, rate: 0.03339}, {term: 39, rate: 0.03331}, {term: 40, rate: 0.03323}]}
currencies:
  GBP: {rate: 1.21, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.01152}, {term: 2, rate: 0.01454}, {term: 3, rate: 0.01726}, {term: 4, rate: 0.01969}, {term: 5, rate: 0.02187}, {term: 6, rate: 0.02382}, {term: 7, rate: 0.02556}, {term: 8, rate: 0.02711}, {term: 9, rate: 0.02849}, {term: 10, rate: 0.02972}, {term: 11, rate: 0.03082}, {term: 12, rate: 0.03179}, {term: 13, rate: 0.03265}, {term: 14, rate: 0.03342}, {term: 15, rate: 0.0341}, {term: 16, rate: 0.0347}, {term: 17, rate: 0.03524}, {term: 18, rate: 0.03571}, {term: 19, rate: 0.03613}, {term: 20, rate: 0.0365}]}}
  SEK: {rate: 0.0927, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.02321}, {term: 2, rate: 0.02463}, {term: 3, rate: 0.0257}, {term: 4, rate: 0.02651}, {term: 5, rate: 0.0271}, {term: 6, rate: 0.02752}, {term: 7, rate: 0.02782}, {term: 8, rate: 0.02802}, {term: 9, rate: 0.02815}, {term: 10, rate: 0.02822}, {term: 11, rate: 0.02824}, {term: 12, rate: 0.02824}, {term: 13, rate: 0.02822}, {term: 14, rate: 0.02819}, {term: 15, rate: 0.02814}, {term: 16, rate: 0.02809}, {term: 17, rate: 0.02804}, {term: 18, rate: 0.02798}, {term: 19, rate: 0.02793}, {term: 20, rate: 0.02788}]}}
  PLN: {rate: 0.249, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.05718}, {term: 2, rate: 0.05684}, {term: 3, rate: 0.05636}, {term: 4, rate: 0.05578}, {term: 5, rate: 0.05513}, {term: 6, rate: 0.05444}, {term: 7, rate: 0.05372}, {term: 8, rate: 0.053}, {term: 9, rate: 0.05227}, {term: 10, rate: 0.05156}, {term: 11, rate: 0.05087}, {term: 12, rate: 0.0502}, {term: 13, rate: 0.04956}, {term: 14, rate: 0.04895}, {term: 15, rate: 0.04837}, {term: 16, rate: 0.04783}, {term: 17, rate: 0.04732}, {term: 18, rate: 0.04684}, {term: 19, rate: 0.04639}, {term: 20, rate: 0.04598}, {term: 21, rate: 0.04559}, {term: 22, rate: 0.04524}, {term: 23, rate: 0.04483}, {term: 24, rate: 0.04445}, {term: 25, rate: 0.04409}]}}
liabilities:
- name: pensions
  currency: GBP
  deaths: expected
  policies: [{product: annuity, age: 65, in_force: 3, term: 11, benefit: 0.884, count: 186}, {product: annuity, age: 64, in_force: 3, term: 14, benefit: 1.57, count: 84}]
  mortality: {rows: [{age: 60, q: 0.0096}, {age: 61, q: 0.01055}, {age: 62, q: 0.01159}, {age: 63, q: 0.01274}, {age: 64, q: 0.014}, {age: 65, q: 0.01538}, {age: 66, q: 0.0169}, {age: 67, q: 0.01857}, {age: 68, q: 0.02041}, {age: 69, q: 0.02243}, {age: 70, q: 0.02465}, {age: 71, q: 0.02709}, {age: 72, q: 0.02977}, {age: 73, q: 0.03271}, {age: 74, q: 0.03595}, {age: 75, q: 0.0395}, {age: 76, q: 0.04341}, {age: 77, q: 0.0477}, {age: 78, q: 0.05242}, {age: 79, q: 0.0576}, {age: 80, q: 0.0633}, {age: 81, q: 0.06956}, {age: 82, q: 0.07644}, {age: 83, q: 0.084}, {age: 84, q: 0.09231}, {age: 85, q: 0.10144}]}
  expenses: {per_policy: 0.061, inflation: 0.015}
- name: assurances
  currency: GBP
  deaths: expected
  policies: [{product: term, age: 63, in_force: 3, term: 14, benefit: 22.3, premium: 0.428, count: 167}, {product: endowment, age: 64, in_force: 0, term: 13, benefit: 11.7, premium: 1.05, count: 117}, {product: endowment, age: 61, in_force: 1, term: 12, benefit: 11.5, premium: 0.843, count: 189}]
  mortality: {rows: [{age: 60, q: 0.00936}, {age: 61, q: 0.01026}, {age: 62, q: 0.01124}, {age: 63, q: 0.01232}, {age: 64, q: 0.01351}, {age: 65, q: 0.01481}, {age: 66, q: 0.01623}, {age: 67, q: 0.01779}, {age: 68, q: 0.0195}, {age: 69, q: 0.02138}, {age: 70, q: 0.02343}, {age: 71, q: 0.02569}, {age: 72, q: 0.02816}, {age: 73, q: 0.03087}, {age: 74, q: 0.03383}, {age: 75, q: 0.03709}, {age: 76, q: 0.04065}, {age: 77, q: 0.04456}, {age: 78, q: 0.04884}, {age: 79, q: 0.05354}, {age: 80, q: 0.05869}, {age: 81, q: 0.06433}, {age: 82, q: 0.07052}, {age: 83, q: 0.0773}, {age: 84, q: 0.08473}, {age: 85, q: 0.09287}]}
  expenses: {per_policy: 0.043, inflation: 0.009, of_premium: 0.036}
  lapses: [0.55, 0.48, 0.42, 0.052]
  surrender_values: [0, 0.016, 0.031, 0.047, 0.063, 0.078, 0.094, 0.11]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 539}, {time: 6, amount: 553}, {time: 8, amount: 487}, {time: 10, amount: 557}, {time: 32, amount: 519}]}
- {name: claims_2, currency: GBP, cash_flows: [{time: 1, amount: 382}, {time: 7, amount: 558}, {time: 8, amount: 311}, {time: 12, amount: 364}, {time: 16, amount: 455}]}
- {name: claims_3, currency: SEK, cash_flows: [{time: 1, amount: 4330}, {time: 2, amount: 7040}, {time: 8, amount: 8350}, {time: 12, amount: 6360}, {time: 20, amount: 4730}]}
- {name: claims_4, currency: EUR, cash_flows: [{time: 1, amount: 327}, {time: 2, amount: 483}, {time: 8, amount: 863}, {time: 10, amount: 694}, {time: 24, amount: 486}]}
assets:
  amounts: {cash: 5360, shares: 710, private: 232, offices: 422}
  bonds:
    holdings:
    - {issuer: State of DE, type: government, country: DE, rating: AAA, currency: EUR, face: 1660, coupon: 0, maturity: 6, frequency: 1, spread: 0.0013}
    - {issuer: State of GR, type: government, country: GR, rating: AA+, currency: GBP, face: 113, coupon: 0.03, maturity: 4, frequency: 1, spread: 0.0013}
    - {issuer: State of GR, type: government, country: GR, rating: AA+, currency: EUR, face: 506, coupon: 0.027, maturity: 1, frequency: 1, spread: 0.0019}
    - {issuer: State of GB, type: government, country: GB, rating: unrated, currency: GBP, face: 557, coupon: 0, maturity: 6, frequency: 1, spread: 0.0123}
    - {issuer: State of SE, type: government, country: SE, rating: BBB, currency: SEK, face: 2210, coupon: 0.021, maturity: 5, frequency: 1, spread: 0.0061}
    - {issuer: State of PL, type: government, country: PL, rating: BBB+, currency: PLN, face: 2990, coupon: 0.026, maturity: 14, frequency: 1, spread: 0.0083}
    - {issuer: State of MX, type: government, country: MX, rating: BB+, currency: GBP, face: 194, coupon: 0.053, maturity: 9, frequency: 1, spread: 0.0089}
    - {issuer: European Investment Bank, type: supranational, rating: AAA, currency: EUR, face: 1180, coupon: 0.025, maturity: 3, frequency: 1, spread: 0.0008}
    - {issuer: Alder Bank, type: covered bond, rating: AAA, currency: EUR, face: 2800, coupon: 0.021, maturity: 1, frequency: 1, spread: 0.0011}
    - {issuer: Alder Bank, type: covered bond, rating: AA, currency: GBP, face: 613, coupon: 0.01, maturity: 18, frequency: 1, spread: 0.0025}
    - {issuer: Alder Bank, rating: BB-, currency: EUR, face: 159, coupon: 0, maturity: 12, frequency: 1, spread: 0.0175}
    - {issuer: Cedar, rating: BB-, currency: GBP, face: 79.4, coupon: 0.028, maturity: 3, frequency: 1, spread: 0.0185}
    - {issuer: Cedar, rating: B+, currency: GBP, face: 184, coupon: 0.028, maturity: 5, frequency: 1, spread: 0.0462}
    - {issuer: Damson, rating: AA, currency: EUR, face: 834, coupon: 0, maturity: 1, frequency: 1, spread: 0.0035}
    - {issuer: Elm, rating: AAA, currency: SEK, face: 3660, coupon: 0.026, maturity: 2, frequency: 1, spread: 0.0021}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: 0.0027
      segments: {claims_1: fire_and_property, claims_2: general_liability, claims_3: credit_and_suretyship, claims_4: non_proportional_property}
      premiums: {claims_1: 2930, claims_2: 2610, claims_3: 42400, claims_4: 2510, assurances: 354}
