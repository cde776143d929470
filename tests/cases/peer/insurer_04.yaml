# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
name: insurer_04
valuation_date: 2025-12-31
currency: EUR
curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.01668}, {term: 2, rate: 0.01923}, {term: 3, rate: 0.0212}, {term: 4, rate: 0.02271}, {term: 5, rate: 0.02386}, {term: 6, rate: 0.02473}, {term: 7, rate: 0.02539}, {term: 8, rate: 0.02588}, {term: 9, rate: 0.02624}, {term: 10, rate: 0.0265}, {term: 11, rate: 0.02669}, {term: 12, rate: 0.02682}, {term: 13, rate: 0.0269}, {term: 14, rate: 0.02695}, {term: 15, rate: 0.02699}, {term: 16, rate: 0.027}, {term: 17, rate: 0.027}, {term: 18, rate: 0.02699}, {term: 19, rate: 0.02698}, {term: 20, rate: 0.02697}, {term: 21, rate: 0.02695}, {term: 22, rate: 0.02693}, {term: 23, rate: 0.02683}, {term: 24, rate: 0.02674}, {term: 25, rate: 0.02664}, {term: 26, rate: 0.02654}, {term: 27, rate: 0.02645}, {term: 28, rate: 0.02636}, {term: 29, rate: 0.02627}, {term: 30, rate: 0.02618}, {term: 31, rate: 0.02609}, {term: 32, rate: 0.026}, {term: 33, rate: 0.02591}, {term: 34, rate: 0.02583}, {term: 35, rate: 0.02574}, {term: 36, rate: 0.02566}, {term: 37, rate: 0.02557}, {term: 38, rate: 0.02549}, {term: 39, rate: 0.0254}, {term: 40, rate: 0.02532}]}
currencies:
  SEK: {rate: 0.0842, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.00096}, {term: 2, rate: 0.00238}, {term: 3, rate: 0.0037}, {term: 4, rate: 0.00492}, {term: 5, rate: 0.00604}, {term: 6, rate: 0.00708}, {term: 7, rate: 0.00803}, {term: 8, rate: 0.00889}, {term: 9, rate: 0.00968}, {term: 10, rate: 0.0104}, {term: 11, rate: 0.01105}, {term: 12, rate: 0.01164}, {term: 13, rate: 0.01217}, {term: 14, rate: 0.01265}, {term: 15, rate: 0.01308}, {term: 16, rate: 0.01347}, {term: 17, rate: 0.01382}, {term: 18, rate: 0.01414}, {term: 19, rate: 0.01442}, {term: 20, rate: 0.01467}, {term: 21, rate: 0.0149}, {term: 22, rate: 0.0151}, {term: 23, rate: 0.0152}, {term: 24, rate: 0.01528}, {term: 25, rate: 0.01534}]}}
  CHF: {rate: 1.03, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: -0.00753}, {term: 2, rate: -0.00461}, {term: 3, rate: -0.00231}, {term: 4, rate: -0.00051}, {term: 5, rate: 0.00089}, {term: 6, rate: 0.00198}, {term: 7, rate: 0.0028}, {term: 8, rate: 0.00343}, {term: 9, rate: 0.00389}, {term: 10, rate: 0.00422}, {term: 11, rate: 0.00446}, {term: 12, rate: 0.00462}, {term: 13, rate: 0.00472}, {term: 14, rate: 0.00477}, {term: 15, rate: 0.0048}, {term: 16, rate: 0.00479}, {term: 17, rate: 0.00477}, {term: 18, rate: 0.00474}, {term: 19, rate: 0.00469}, {term: 20, rate: 0.00465}, {term: 21, rate: 0.0046}, {term: 22, rate: 0.00455}, {term: 23, rate: 0.00442}, {term: 24, rate: 0.00429}, {term: 25, rate: 0.00416}]}}
liabilities:
- name: pensions
  currency: SEK
  deaths: expected
  policies: [{product: annuity, age: 63, in_force: 2, term: 11, benefit: 11, count: 181}, {product: annuity, age: 68, in_force: 2, term: 14, benefit: 8.94, count: 170}]
  mortality: {rows: [{age: 60, q: 0.01053}, {age: 61, q: 0.01152}, {age: 62, q: 0.0126}, {age: 63, q: 0.01378}, {age: 64, q: 0.01506}, {age: 65, q: 0.01647}, {age: 66, q: 0.01802}, {age: 67, q: 0.0197}, {age: 68, q: 0.02155}, {age: 69, q: 0.02356}, {age: 70, q: 0.02577}, {age: 71, q: 0.02818}, {age: 72, q: 0.03082}, {age: 73, q: 0.0337}, {age: 74, q: 0.03685}, {age: 75, q: 0.0403}, {age: 76, q: 0.04407}, {age: 77, q: 0.0482}, {age: 78, q: 0.05271}, {age: 79, q: 0.05764}, {age: 80, q: 0.06304}, {age: 81, q: 0.06894}, {age: 82, q: 0.07539}, {age: 83, q: 0.08245}, {age: 84, q: 0.09016}, {age: 85, q: 0.0986}]}
  expenses: {per_policy: 0.4, inflation: 0.022}
- name: assurances
  currency: SEK
  deaths: expected
  policies: [{product: term, age: 62, in_force: 3, term: 8, benefit: 481, premium: 12.1, count: 306}, {product: endowment, age: 64, in_force: 2, term: 7, benefit: 127, premium: 20.8, count: 164}, {product: endowment, age: 62, in_force: 4, term: 11, benefit: 65.5, premium: 7.02, count: 312}]
  mortality: {rows: [{age: 60, q: 0.0106}, {age: 61, q: 0.0117}, {age: 62, q: 0.01292}, {age: 63, q: 0.01426}, {age: 64, q: 0.01575}, {age: 65, q: 0.01739}, {age: 66, q: 0.0192}, {age: 67, q: 0.0212}, {age: 68, q: 0.02341}, {age: 69, q: 0.02585}, {age: 70, q: 0.02854}, {age: 71, q: 0.03152}, {age: 72, q: 0.0348}, {age: 73, q: 0.03842}, {age: 74, q: 0.04243}, {age: 75, q: 0.04685}, {age: 76, q: 0.05173}, {age: 77, q: 0.05712}, {age: 78, q: 0.06307}, {age: 79, q: 0.06964}, {age: 80, q: 0.07689}, {age: 81, q: 0.0849}, {age: 82, q: 0.09374}, {age: 83, q: 0.10351}, {age: 84, q: 0.11429}, {age: 85, q: 0.1262}]}
  expenses: {per_policy: 0.55, inflation: 0.006, of_premium: 0.012}
  lapses: [0.061, 0.037, 0.025, 0.021]
  surrender_values: [0, 0.016, 0.032, 0.049, 0.065, 0.081, 0.097, 0.113]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 423}, {time: 4, amount: 506}, {time: 5, amount: 1040}, {time: 14, amount: 703}, {time: 38, amount: 1050}]}
- {name: claims_2, currency: SEK, cash_flows: [{time: 1, amount: 2520}, {time: 4, amount: 2370}, {time: 8, amount: 4800}, {time: 12, amount: 4820}, {time: 20, amount: 4030}]}
- {name: claims_3, currency: CHF, cash_flows: [{time: 1, amount: 321}, {time: 4, amount: 296}, {time: 5, amount: 762}, {time: 12, amount: 327}, {time: 19, amount: 365}]}
assets:
  amounts: {cash: 3310, shares: 178, private: 1080, offices: 651}
  bonds:
    holdings:
    - {issuer: State of FR, type: government, country: FR, rating: A, currency: EUR, face: 2220, coupon: 0, maturity: 4, frequency: 1, spread: 0.0047}
    - {issuer: State of DE, type: government, country: DE, rating: A+, currency: SEK, face: 9390, coupon: 0.031, maturity: 5, frequency: 1, spread: 0.0041}
    - {issuer: State of DE, type: government, country: DE, rating: A+, currency: EUR, face: 852, coupon: 0.011, maturity: 37, frequency: 1, spread: 0.0047}
    - {issuer: State of SE, type: government, country: SE, rating: AA, currency: SEK, face: 879, coupon: 0.023, maturity: 6, frequency: 1, spread: 0.0022}
    - {issuer: State of CH, type: government, country: CH, rating: AA, currency: CHF, face: 937, coupon: 0, maturity: 21, frequency: 1, spread: 0.0018}
    - {issuer: State of MX, type: government, country: MX, rating: AAA, currency: EUR, face: 689, coupon: 0, maturity: 2, frequency: 1, spread: 0.0011}
    - {issuer: Alder Bank, type: covered bond, rating: AA-, currency: EUR, face: 2850, coupon: 0.014, maturity: 1, frequency: 1, spread: 0.0012}
    - {issuer: Alder Bank, type: covered bond, rating: A, currency: CHF, face: 765, coupon: 0, maturity: 9, frequency: 1, spread: 0.0033}
    - {issuer: Birch Bank, type: covered bond, rating: BBB-, currency: EUR, face: 887, coupon: 0.039, maturity: 15, frequency: 1, spread: 0.0066}
    - {issuer: Cedar, rating: unrated, currency: EUR, face: 642, coupon: 0.04, maturity: 2, frequency: 1, spread: 0.0236}
    - {issuer: Cedar, rating: BB, currency: EUR, face: 850, coupon: 0.026, maturity: 3, frequency: 1, spread: 0.0181}
    - {issuer: Damson, rating: BB, currency: EUR, face: 720, coupon: 0, maturity: 6, frequency: 1, spread: 0.021}
    - {issuer: Elm, rating: B-, currency: EUR, face: 147, coupon: 0.048, maturity: 9, frequency: 1, spread: 0.0353}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: -0.0193
      segments: {claims_1: motor_liability, claims_2: credit_and_suretyship, claims_3: fire_and_property}
      premiums: {claims_1: 4650, claims_3: 3430, assurances: 9300}
