# A random insurer, whose figures are from the package solvency2 0.5.0 on our own cash flows.
# The package has no table for covered bonds in 2027, so its table of 2016 is used.
name: insurer_15
valuation_date: 2027-12-31
currency: EUR
curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.01538}, {term: 2, rate: 0.01873}, {term: 3, rate: 0.0212}, {term: 4, rate: 0.02299}, {term: 5, rate: 0.02427}, {term: 6, rate: 0.02515}, {term: 7, rate: 0.02573}, {term: 8, rate: 0.02609}, {term: 9, rate: 0.02628}, {term: 10, rate: 0.02636}, {term: 11, rate: 0.02635}, {term: 12, rate: 0.02628}, {term: 13, rate: 0.02617}, {term: 14, rate: 0.02604}, {term: 15, rate: 0.0259}, {term: 16, rate: 0.02575}, {term: 17, rate: 0.0256}, {term: 18, rate: 0.02546}, {term: 19, rate: 0.02532}, {term: 20, rate: 0.0252}]}
currencies:
  USD: {rate: 0.836, curve: {compounding: annual, units: decimal, rows: [{term: 1, rate: 0.04205}, {term: 2, rate: 0.0435}, {term: 3, rate: 0.04415}, {term: 4, rate: 0.04429}, {term: 5, rate: 0.04411}, {term: 6, rate: 0.04374}, {term: 7, rate: 0.04329}, {term: 8, rate: 0.0428}, {term: 9, rate: 0.04232}, {term: 10, rate: 0.04187}, {term: 11, rate: 0.04146}, {term: 12, rate: 0.04109}, {term: 13, rate: 0.04076}, {term: 14, rate: 0.04048}, {term: 15, rate: 0.04024}, {term: 16, rate: 0.04004}, {term: 17, rate: 0.03986}, {term: 18, rate: 0.03972}, {term: 19, rate: 0.0396}, {term: 20, rate: 0.0395}]}}
liabilities:
- name: pensions
  currency: USD
  deaths: expected
  policies: [{product: annuity, age: 68, in_force: 2, term: 15, benefit: 2.07, count: 270}, {product: annuity, age: 60, in_force: 3, term: 11, benefit: 0.648, count: 259}]
  mortality: {rows: [{age: 60, q: 0.00863}, {age: 61, q: 0.00951}, {age: 62, q: 0.01047}, {age: 63, q: 0.01153}, {age: 64, q: 0.0127}, {age: 65, q: 0.01399}, {age: 66, q: 0.0154}, {age: 67, q: 0.01696}, {age: 68, q: 0.01868}, {age: 69, q: 0.02057}, {age: 70, q: 0.02266}, {age: 71, q: 0.02495}, {age: 72, q: 0.02748}, {age: 73, q: 0.03026}, {age: 74, q: 0.03333}, {age: 75, q: 0.0367}, {age: 76, q: 0.04042}, {age: 77, q: 0.04451}, {age: 78, q: 0.04902}, {age: 79, q: 0.05399}, {age: 80, q: 0.05946}, {age: 81, q: 0.06548}, {age: 82, q: 0.07211}, {age: 83, q: 0.07942}, {age: 84, q: 0.08746}, {age: 85, q: 0.09632}]}
  expenses: {per_policy: 0.076, inflation: 0.004}
- name: assurances
  currency: USD
  deaths: expected
  policies: [{product: term, age: 64, in_force: 3, term: 8, benefit: 36.1, premium: 0.797, count: 146}, {product: endowment, age: 61, in_force: 4, term: 12, benefit: 6.5, premium: 0.601, count: 106}, {product: term, age: 63, in_force: 2, term: 12, benefit: 26.3, premium: 0.511, count: 163}]
  mortality: {rows: [{age: 60, q: 0.00698}, {age: 61, q: 0.00764}, {age: 62, q: 0.00835}, {age: 63, q: 0.00913}, {age: 64, q: 0.00999}, {age: 65, q: 0.01093}, {age: 66, q: 0.01195}, {age: 67, q: 0.01307}, {age: 68, q: 0.0143}, {age: 69, q: 0.01564}, {age: 70, q: 0.0171}, {age: 71, q: 0.0187}, {age: 72, q: 0.02046}, {age: 73, q: 0.02237}, {age: 74, q: 0.02447}, {age: 75, q: 0.02676}, {age: 76, q: 0.02927}, {age: 77, q: 0.03202}, {age: 78, q: 0.03502}, {age: 79, q: 0.0383}, {age: 80, q: 0.04189}, {age: 81, q: 0.04581}, {age: 82, q: 0.05011}, {age: 83, q: 0.0548}, {age: 84, q: 0.05994}, {age: 85, q: 0.06556}]}
  expenses: {per_policy: 0.052, inflation: 0.007, of_premium: 0.047}
  lapses: [0.123, 0.047, 0.026, 0.025]
- {name: claims_1, currency: EUR, cash_flows: [{time: 1, amount: 471}, {time: 4, amount: 585}, {time: 5, amount: 762}, {time: 17, amount: 1000}, {time: 19, amount: 1110}]}
- {name: claims_2, currency: USD, cash_flows: [{time: 1, amount: 616}, {time: 2, amount: 770}, {time: 8, amount: 866}, {time: 16, amount: 599}, {time: 18, amount: 728}]}
- {name: claims_3, currency: EUR, cash_flows: [{time: 1, amount: 617}, {time: 4, amount: 610}, {time: 6, amount: 985}, {time: 17, amount: 786}, {time: 18, amount: 657}]}
assets:
  amounts: {cash: 1420, shares: 444, private: 1080, offices: 644}
  bonds:
    holdings:
    - {issuer: State of GR, type: government, country: GR, rating: BB+, currency: EUR, face: 3210, coupon: 0, maturity: 4, frequency: 1, spread: 0.0087}
    - {issuer: State of IT, type: government, country: IT, rating: BB+, currency: USD, face: 294, coupon: 0.031, maturity: 13, frequency: 1, spread: 0.0139}
    - {issuer: State of IT, type: government, country: IT, rating: BB+, currency: EUR, face: 301, coupon: 0, maturity: 19, frequency: 1, spread: 0.0109}
    - {issuer: State of US, type: government, country: US, rating: CCC, currency: USD, face: 722, coupon: 0.047, maturity: 6, frequency: 1, spread: 0.038}
    - {issuer: State of NO, type: government, country: 'NO', rating: AAA, currency: EUR, face: 67, coupon: 0.022, maturity: 5, frequency: 1, spread: 0.0007}
    - {issuer: State of MX, type: government, country: MX, rating: CCC, currency: USD, face: 458, coupon: 0.078, maturity: 19, frequency: 1, spread: 0.0348}
    - {issuer: European Investment Bank, type: supranational, rating: AA-, currency: USD, face: 909, coupon: 0.041, maturity: 2, frequency: 1, spread: 0.0023}
    - {issuer: Alder Bank, type: covered bond, rating: AA+, currency: EUR, face: 625, coupon: 0.019, maturity: 4, frequency: 1, spread: 0.0019}
    - {issuer: Alder Bank, type: covered bond, rating: A-, currency: EUR, face: 120, coupon: 0, maturity: 2, frequency: 1, spread: 0.0031}
    - {issuer: Alder Bank, rating: BBB-, currency: EUR, face: 68.6, coupon: 0.028, maturity: 6, frequency: 1, spread: 0.0163}
    - {issuer: Cedar, rating: unrated, currency: USD, face: 985, coupon: 0.025, maturity: 5, frequency: 1, spread: 0.0174}
    - {issuer: Damson, rating: CCC, currency: USD, face: 658, coupon: 0.07, maturity: 7, frequency: 1, spread: 0.0817}
    - {issuer: Damson, rating: BBB+, currency: EUR, face: 460, coupon: 0.042, maturity: 2, frequency: 1, spread: 0.017}
    - {issuer: Elm, rating: AA+, currency: USD, face: 282, coupon: 0.041, maturity: 4, frequency: 1, spread: 0.0031}
model: {sectors: {shares: {volatility: 0.15, risk_premium: 0.03}, private: {volatility: 0.15, risk_premium: 0.03}, offices: {volatility: 0.15, risk_premium: 0.03}}}
measures:
  solvency:
    methods: [standard_formula]
    standard_formula:
      sectors: {shares: equity_type_1, private: equity_type_2, offices: property}
      symmetric_adjustment: 0.1225
      segments: {claims_1: motor_liability, claims_2: legal_expenses, claims_3: marine_aviation_transport}
      premiums: {claims_1: 2720, claims_2: 1620, claims_3: 1100, assurances: 263}
