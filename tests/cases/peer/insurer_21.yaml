# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
# The package has no table for covered bonds in 2027, so its table of 2016 is used.
name: insurer_21
valuation_date: 2027-09-30
currency: EUR
curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: -0.00006}, {term: 2, rate: 0.00316}, {term: 3, rate: 0.00609}, {term: 4, rate: 0.00873}, {term: 5, rate: 0.01113}, {term: 6, rate: 0.0133}, {term: 7, rate: 0.01526}, {term: 8, rate: 0.01704}, {term: 9, rate: 0.01864}, {term: 10, rate: 0.02008}, {term: 11, rate: 0.02138}, {term: 12, rate: 0.02255}, {term: 13, rate: 0.0236}, {term: 14, rate: 0.02455}, {term: 15, rate: 0.02541}, {term: 16, rate: 0.02617}, {term: 17, rate: 0.02686}, {term: 18, rate: 0.02748}, {term: 19, rate: 0.02803}, {term: 20, rate: 0.02853}]}
currencies:
  SEK: {rate: 0.0847, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.01925}, {term: 2, rate: 0.02011}, {term: 3, rate: 0.02083}, {term: 4, rate: 0.02142}, {term: 5, rate: 0.02192}, {term: 6, rate: 0.02233}, {term: 7, rate: 0.02266}, {term: 8, rate: 0.02294}, {term: 9, rate: 0.02316}, {term: 10, rate: 0.02333}, {term: 11, rate: 0.02348}, {term: 12, rate: 0.02359}, {term: 13, rate: 0.02367}, {term: 14, rate: 0.02374}, {term: 15, rate: 0.02379}, {term: 16, rate: 0.02382}, {term: 17, rate: 0.02384}, {term: 18, rate: 0.02386}, {term: 19, rate: 0.02386}, {term: 20, rate: 0.02386}]}}
liabilities:
- name: pensions
  currency: SEK
  deaths: expected
  policies: [{product: annuity, age: 67, in_force: 1, term: 15, benefit: 8.79, count: 43}, {product: annuity, age: 65, in_force: 2, term: 10, benefit: 23.6, count: 53}]
  mortality: {rows: [{age: 60, q: 0.01055}, {age: 61, q: 0.01163}, {age: 62, q: 0.01283}, {age: 63, q: 0.01415}, {age: 64, q: 0.0156}, {age: 65, q: 0.01721}, {age: 66, q: 0.01897}, {age: 67, q: 0.02092}, {age: 68, q: 0.02308}, {age: 69, q: 0.02545}, {age: 70, q: 0.02806}, {age: 71, q: 0.03095}, {age: 72, q: 0.03413}, {age: 73, q: 0.03764}, {age: 74, q: 0.04151}, {age: 75, q: 0.04578}, {age: 76, q: 0.05049}, {age: 77, q: 0.05568}, {age: 78, q: 0.0614}, {age: 79, q: 0.06771}, {age: 80, q: 0.07467}, {age: 81, q: 0.08235}, {age: 82, q: 0.09082}, {age: 83, q: 0.10015}, {age: 84, q: 0.11045}, {age: 85, q: 0.12181}]}
  expenses: {per_policy: 0.67, inflation: 0.01}
- name: assurances
  currency: EUR
  deaths: expected
  policies: [{product: term, age: 64, in_force: 0, term: 13, benefit: 30.4, premium: 0.821, count: 42}, {product: endowment, age: 64, in_force: 1, term: 9, benefit: 6.11, premium: 0.836, count: 45}, {product: term, age: 64, in_force: 1, term: 13, benefit: 42.3, premium: 0.999, count: 67}]
  mortality: {rows: [{age: 60, q: 0.0091}, {age: 61, q: 0.01005}, {age: 62, q: 0.0111}, {age: 63, q: 0.01226}, {age: 64, q: 0.01354}, {age: 65, q: 0.01496}, {age: 66, q: 0.01652}, {age: 67, q: 0.01824}, {age: 68, q: 0.02015}, {age: 69, q: 0.02226}, {age: 70, q: 0.02458}, {age: 71, q: 0.02715}, {age: 72, q: 0.02998}, {age: 73, q: 0.03312}, {age: 74, q: 0.03658}, {age: 75, q: 0.0404}, {age: 76, q: 0.04462}, {age: 77, q: 0.04928}, {age: 78, q: 0.05442}, {age: 79, q: 0.06011}, {age: 80, q: 0.06639}, {age: 81, q: 0.07332}, {age: 82, q: 0.08098}, {age: 83, q: 0.08944}, {age: 84, q: 0.09878}, {age: 85, q: 0.1091}]}
  expenses: {per_policy: 0.036, inflation: 0.03, of_premium: 0.039}
  lapses: [0.129, 0.085, 0.081, 0.028]
  surrender_values: [0, 0.029, 0.057, 0.086, 0.114, 0.143, 0.171, 0.2]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 78.6}, {time: 4, amount: 91.4}, {time: 5, amount: 82.9}, {time: 10, amount: 79.6}, {time: 13, amount: 76}]}
- {name: claims_2, currency: SEK, cash_flows: [{time: 1, amount: 2950}, {time: 6, amount: 2840}, {time: 8, amount: 2560}, {time: 9, amount: 1420}, {time: 13, amount: 2580}]}
- {name: claims_3, currency: EUR, cash_flows: [{time: 1, amount: 78.9}, {time: 3, amount: 74.6}, {time: 7, amount: 29.2}, {time: 16, amount: 48}, {time: 19, amount: 71.7}]}
assets:
  amounts: {cash: 1220, shares: 230, private: 889, offices: 279}
  bonds:
    holdings:
    - {issuer: State of DE, type: government, country: DE, rating: A-, currency: EUR, face: 1860, coupon: 0.027, maturity: 6, frequency: 1, spread: 0.0035}
    - {issuer: State of GR, type: government, country: GR, rating: BB-, currency: SEK, face: 2160, coupon: 0, maturity: 12, frequency: 1, spread: 0.0117}
    - {issuer: State of SE, type: government, country: SE, rating: A, currency: SEK, face: 2520, coupon: 0.035, maturity: 13, frequency: 1, spread: 0.0035}
    - {issuer: State of PL, type: government, country: PL, rating: A, currency: EUR, face: 673, coupon: 0.023, maturity: 17, frequency: 1, spread: 0.0025}
    - {issuer: State of TR, type: government, country: TR, rating: A, currency: EUR, face: 341, coupon: 0, maturity: 1, frequency: 1, spread: 0.004}
    - {issuer: Alder Bank, type: covered bond, rating: AA+, currency: EUR, face: 3330, coupon: 0.024, maturity: 11, frequency: 1, spread: 0.002}
    - {issuer: Alder Bank, type: covered bond, rating: AA+, currency: EUR, face: 199, coupon: 0.037, maturity: 10, frequency: 1, spread: 0.0014}
    - {issuer: Alder Bank, rating: A-, currency: EUR, face: 80.3, coupon: 0.029, maturity: 11, frequency: 1, spread: 0.0063}
    - {issuer: Birch Bank, type: covered bond, rating: AA+, currency: EUR, face: 2890, coupon: 0.02, maturity: 3, frequency: 1, spread: 0.0022}
    - {issuer: Birch Bank, type: covered bond, rating: A-, currency: EUR, face: 721, coupon: 0.028, maturity: 6, frequency: 1, spread: 0.0026}
    - {issuer: Birch Bank, rating: A-, currency: EUR, face: 448, coupon: 0.025, maturity: 2, frequency: 1, spread: 0.0066}
    - {issuer: Cedar, rating: AA-, currency: EUR, face: 201, coupon: 0.037, maturity: 8, frequency: 1, spread: 0.0049}
    - {issuer: Damson, rating: BB+, currency: EUR, face: 369, coupon: 0.028, maturity: 1, frequency: 1, spread: 0.0235}
    - {issuer: Elm, rating: unrated, currency: EUR, face: 845, coupon: 0.047, maturity: 14, frequency: 1, spread: 0.0249}
    - {issuer: Fir, rating: A, currency: SEK, face: 7130, coupon: 0.021, maturity: 3, frequency: 1, spread: 0.0056}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: 0.1141
      segments: {claims_1: motor_liability, claims_2: assistance, claims_3: miscellaneous_financial_loss}
      premiums: {claims_1: 209, claims_2: 17200, claims_3: 205, assurances: 139}
      non_proportional_cover: [claims_1, claims_2]
