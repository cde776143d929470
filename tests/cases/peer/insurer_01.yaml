# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
name: insurer_01
valuation_date: 2025-06-30
currency: EUR
curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.01893}, {term: 2, rate: 0.02058}, {term: 3, rate: 0.02194}, {term: 4, rate: 0.02305}, {term: 5, rate: 0.02395}, {term: 6, rate: 0.02467}, {term: 7, rate: 0.02523}, {term: 8, rate: 0.02567}, {term: 9, rate: 0.02601}, {term: 10, rate: 0.02625}, {term: 11, rate: 0.02643}, {term: 12, rate: 0.02654}, {term: 13, rate: 0.0266}, {term: 14, rate: 0.02663}, {term: 15, rate: 0.02662}, {term: 16, rate: 0.02658}, {term: 17, rate: 0.02653}, {term: 18, rate: 0.02646}, {term: 19, rate: 0.02638}, {term: 20, rate: 0.02629}, {term: 21, rate: 0.02619}, {term: 22, rate: 0.02609}, {term: 23, rate: 0.02592}, {term: 24, rate: 0.02574}, {term: 25, rate: 0.02556}, {term: 26, rate: 0.02538}, {term: 27, rate: 0.02521}, {term: 28, rate: 0.02504}, {term: 29, rate: 0.02487}, {term: 30, rate: 0.02471}]}
currencies:
  PLN: {rate: 0.23, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.06024}, {term: 2, rate: 0.05952}, {term: 3, rate: 0.05836}, {term: 4, rate: 0.05704}, {term: 5, rate: 0.05574}, {term: 6, rate: 0.05454}, {term: 7, rate: 0.05348}, {term: 8, rate: 0.05258}, {term: 9, rate: 0.05182}, {term: 10, rate: 0.0512}, {term: 11, rate: 0.0507}, {term: 12, rate: 0.05029}, {term: 13, rate: 0.04997}, {term: 14, rate: 0.04971}, {term: 15, rate: 0.04951}, {term: 16, rate: 0.04936}, {term: 17, rate: 0.04923}, {term: 18, rate: 0.04914}, {term: 19, rate: 0.04907}, {term: 20, rate: 0.04901}, {term: 21, rate: 0.04897}, {term: 22, rate: 0.04893}, {term: 23, rate: 0.04883}, {term: 24, rate: 0.04873}, {term: 25, rate: 0.04863}]}}
  SEK: {rate: 0.0916, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: -0.00175}, {term: 2, rate: 0.00085}, {term: 3, rate: 0.00323}, {term: 4, rate: 0.0054}, {term: 5, rate: 0.00737}, {term: 6, rate: 0.00916}, {term: 7, rate: 0.01077}, {term: 8, rate: 0.01224}, {term: 9, rate: 0.01355}, {term: 10, rate: 0.01474}, {term: 11, rate: 0.01581}, {term: 12, rate: 0.01676}, {term: 13, rate: 0.01762}, {term: 14, rate: 0.01839}, {term: 15, rate: 0.01907}, {term: 16, rate: 0.01969}, {term: 17, rate: 0.02023}, {term: 18, rate: 0.02072}, {term: 19, rate: 0.02115}, {term: 20, rate: 0.02154}]}}
liabilities:
- name: pensions
  currency: SEK
  deaths: expected
  policies: [{product: annuity, age: 60, in_force: 1, term: 7, benefit: 14.2, count: 107}, {product: annuity, age: 69, in_force: 3, term: 10, benefit: 20.5, count: 291}]
  mortality: {rows: [{age: 60, q: 0.01095}, {age: 61, q: 0.01194}, {age: 62, q: 0.01301}, {age: 63, q: 0.01418}, {age: 64, q: 0.01545}, {age: 65, q: 0.01684}, {age: 66, q: 0.01835}, {age: 67, q: 0.02}, {age: 68, q: 0.0218}, {age: 69, q: 0.02376}, {age: 70, q: 0.0259}, {age: 71, q: 0.02823}, {age: 72, q: 0.03076}, {age: 73, q: 0.03353}, {age: 74, q: 0.03654}, {age: 75, q: 0.03982}, {age: 76, q: 0.0434}, {age: 77, q: 0.04731}, {age: 78, q: 0.05156}, {age: 79, q: 0.05619}, {age: 80, q: 0.06124}, {age: 81, q: 0.06675}, {age: 82, q: 0.07275}, {age: 83, q: 0.07928}, {age: 84, q: 0.08641}, {age: 85, q: 0.09418}]}
  expenses: {per_policy: 0.55, inflation: 0.019}
- name: assurances
  currency: EUR
  deaths: expected
  policies: [{product: term, age: 63, in_force: 2, term: 13, benefit: 21.5, premium: 0.781, count: 279}, {product: endowment, age: 64, in_force: 1, term: 15, benefit: 7.4, premium: 0.451, count: 125}, {product: endowment, age: 64, in_force: 0, term: 11, benefit: 14.4, premium: 1.16, count: 300}]
  mortality: {rows: [{age: 60, q: 0.01093}, {age: 61, q: 0.01204}, {age: 62, q: 0.01327}, {age: 63, q: 0.01462}, {age: 64, q: 0.0161}, {age: 65, q: 0.01774}, {age: 66, q: 0.01955}, {age: 67, q: 0.02154}, {age: 68, q: 0.02373}, {age: 69, q: 0.02614}, {age: 70, q: 0.0288}, {age: 71, q: 0.03173}, {age: 72, q: 0.03496}, {age: 73, q: 0.03852}, {age: 74, q: 0.04244}, {age: 75, q: 0.04675}, {age: 76, q: 0.05151}, {age: 77, q: 0.05675}, {age: 78, q: 0.06253}, {age: 79, q: 0.06889}, {age: 80, q: 0.0759}, {age: 81, q: 0.08362}, {age: 82, q: 0.09213}, {age: 83, q: 0.1015}, {age: 84, q: 0.11183}, {age: 85, q: 0.1232}]}
  expenses: {per_policy: 0.043, inflation: 0.029, of_premium: 0.048}
  lapses: [0.55, 0.48, 0.42, 0.033]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 349}, {time: 6, amount: 329}, {time: 7, amount: 479}, {time: 13, amount: 900}, {time: 29, amount: 617}]}
- {name: claims_2, currency: PLN, cash_flows: [{time: 1, amount: 3050}, {time: 3, amount: 3260}, {time: 7, amount: 2900}, {time: 13, amount: 2890}, {time: 16, amount: 2560}]}
- {name: claims_3, currency: SEK, cash_flows: [{time: 1, amount: 4220}, {time: 3, amount: 6730}, {time: 6, amount: 9240}, {time: 12, amount: 7590}, {time: 14, amount: 7260}]}
- {name: claims_4, currency: EUR, cash_flows: [{time: 1, amount: 674}, {time: 2, amount: 431}, {time: 3, amount: 561}, {time: 10, amount: 661}, {time: 13, amount: 526}]}
assets:
  amounts: {cash: 1790, shares: 957, private: 585, offices: 1150}
  bonds:
    holdings:
    - {issuer: State of FR, type: government, country: FR, rating: AAA, currency: EUR, face: 2980, coupon: 0, maturity: 23, frequency: 1, spread: 0.0009}
    - {issuer: State of DE, type: government, country: DE, rating: BBB, currency: PLN, face: 3530, coupon: 0.017, maturity: 1, frequency: 1, spread: 0.0048}
    - {issuer: State of DE, type: government, country: DE, rating: BBB, currency: EUR, face: 318, coupon: 0.041, maturity: 6, frequency: 1, spread: 0.0069}
    - {issuer: State of PL, type: government, country: PL, rating: BBB-, currency: PLN, face: 2000, coupon: 0.014, maturity: 4, frequency: 1, spread: 0.0059}
    - {issuer: State of SE, type: government, country: SE, rating: BBB, currency: SEK, face: 4140, coupon: 0.04, maturity: 12, frequency: 1, spread: 0.0081}
    - {issuer: State of HU, type: government, country: HU, rating: AA-, currency: EUR, face: 274, coupon: 0.016, maturity: 16, frequency: 1, spread: 0.0017}
    - {issuer: State of TR, type: government, country: TR, rating: BBB, currency: PLN, face: 478, coupon: 0, maturity: 16, frequency: 1, spread: 0.0081}
    - {issuer: European Investment Bank, type: supranational, rating: AAA, currency: PLN, face: 2720, coupon: 0.036, maturity: 4, frequency: 1, spread: 0.0012}
    - {issuer: Alder Bank, type: covered bond, rating: BBB, currency: EUR, face: 553, coupon: 0.017, maturity: 17, frequency: 1, spread: 0.0048}
    - {issuer: Alder Bank, rating: A-, currency: PLN, face: 3740, coupon: 0.031, maturity: 16, frequency: 1, spread: 0.009}
    - {issuer: Birch Bank, type: covered bond, rating: AA-, currency: EUR, face: 194, coupon: 0.025, maturity: 14, frequency: 1, spread: 0.0023}
    - {issuer: Cedar, rating: unrated, currency: SEK, face: 3790, coupon: 0, maturity: 11, frequency: 1, spread: 0.0159}
    - {issuer: Damson, rating: AA+, currency: EUR, face: 424, coupon: 0.014, maturity: 5, frequency: 1, spread: 0.0028}
    - {issuer: Damson, rating: unrated, currency: EUR, face: 892, coupon: 0.041, maturity: 2, frequency: 1, spread: 0.0186}
    - {issuer: Elm, rating: CCC, currency: EUR, face: 627, coupon: 0.052, maturity: 16, frequency: 1, spread: 0.102}
    - {issuer: Fir, rating: BBB-, currency: PLN, face: 3380, coupon: 0, maturity: 13, frequency: 1, spread: 0.014}
    - {issuer: Fir, rating: unrated, currency: EUR, face: 388, coupon: 0.02, maturity: 16, frequency: 1, spread: 0.0199}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: -0.0171
      segments: {claims_1: general_liability, claims_2: other_motor, claims_3: assistance, claims_4: non_proportional_casualty}
      premiums: {claims_1: 649, claims_3: 42400, claims_4: 746, assurances: 622}
