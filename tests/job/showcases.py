"""Specs that between them give every key a value that is not its default, in a setting where it matters."""

import yaml

FILES = {
    "flows.txt": "Book\nv|Länge|Sum|Line|Spare\n1|15/01/2027|1,250|a|1\n1|01/02/2027||a|2\n1|01/03/2027|2|x|2\n"
    "2|01/02/2028|7|a|3\n"
    "1|01/02/2029|9|b|4\n\nOther\nv|Länge|Sum\n1|01/01/2027|3\n",
    "bare.csv": "9,9\nFY2027,5\nFY2028,6\n",
    "wide.csv": "date,short,long\n2025-12-01,0.02,0.03\n",
    "loans.csv": "type,rating,face,coupon,maturity,price\n" + "securitisation,2,900,3%,5,99\n" * 2,
    "paths.csv": "scenario,1Y,10Y\n1,0.03,0.03\n1,0.02,0.04\n1,0.02,0.04\n",
}
_TEXT = """
- version: 1
  name: tables
  currency: EUR
  valuation_date: 2025-12-31
  curve: {file: wide.csv, terms: {short: 1Y, long: 9Y}, quotes: zero, compounding: annual, max_age_days: 30, shock: up,
          spread: {parallel: 0.01, compounding: continuous}}
  liabilities:
    - name: first
      cash_flows: {file: flows.txt, table: Book, columns: {date: Länge, amount: Sum}, where: {v: "1"},
                   exclude: {Line: x}, ignore: [Spare], defaults: {amount: 4}, values: {amount: {"9": 8}},
                   units: thousands, decimal: ","}
    - cash_flows: {file: bare.csv, header: [period, amount], header_row: 1, year_end: 6, payment_timing: middle}
    - cash_flows: {rows: [{time: 1, a: 1, b: null}, {time: 2, a: 1, b: 2}], blocks: [b], blanks: zero}
      payment_timing: start
      spread_over: 0.5
    - {value: 100, duration: 4}
  assets: {market_value: 90, bonds: {maturity: 5, credit_spread: 0.01}, reprice_bonds: true}
  measures:
    central_estimate: {}
    duration: {order: 2, key_rates: [3.0, 8.0], shifts: [0.02, 0.03]}
    appraisal: {discount_rate: 0.1, asset_return: 0.05, opportunity_cost: 0.02, restricted_surplus: 0.3}
  limits: [{measure: value_change, method: taylor, segment: assets, scenario: up_200bp, at_most: 5.0, at_least: -9.0}]
- curve: {rows: &quotes [{term: 1, zero: 0.02}, {term: 2, zero: 0.024}, {term: 3, zero: 0.025}, {term: 5, zero: 0.03},
                         {term: 7, zero: 0.029}, {term: 10, zero: 0.031}],
          compounding: annual, last_liquid_point: 9.0,
          fit: {method: smith_wilson, ultimate_forward_rate: 0.04, convergence_point: 50.0, alpha: 0.1}}
- curve: {rows: *quotes, compounding: annual, fit: {interpolation: cubic_spline},
          extrapolation: {method: vasicek, mean_reversion: 0.2, volatility: 0.01}}
- curve: {rows: *quotes, compounding: annual, fit: {method: exponential_splines, pieces: 2, minimise: price_errors}}
- curve: {rows: *quotes, compounding: annual, fit: {method: nelson_siegel, minimise: price_errors},
          extrapolation: {method: fitted}}
- curve: {rows: *quotes, compounding: annual, extrapolation: {method: ultimate_forward_rate,
          ultimate_forward_rate: 0.04, first_smoothing_point: 5.0, alpha: 0.1, weights: {"5": 0.5, "7": 0.5}}}
- curve: {rows: [{term: 1, Real yield: 0.02, Other: 0.01}, {term: 9, Real yield: 0.03, Other: 0.01}],
          quotes: zero, compounding: annual,
          name: Real yield, nominal: false, extrapolation: {method: ultimate_forward_rate, ultimate_forward_rate: 0.04,
          first_smoothing_point: 5.0, alpha: 0.1, last_liquid_forward_rate: 0.02}}
- curve: {investor: {mean_reversion: 0.2, long_run_mean: 0.04, volatility: 0.01, initial_rate: 0.02, risk_aversion: 2.0,
          wealth_covariance: 0.001, horizon: 30.0}}
- valuation_date: 2025-12-23
  curve: {rows: [{coupon: 4%, maturity: 2027-06-30, price: 101}, {coupon: 3%, maturity: 2034-02-28, price: 97}],
          quotes: bond_prices, frequency: 2, day_count: actual/365, end_of_month: false, ex_dividend_days: 3,
          holidays: [2025-12-25], prices: dirty, settlement_days: 2}
  measures:
    matching: {bonds: [{coupon: 0, maturity: 1}, {coupon: 0, maturity: 6}, {coupon: 0, maturity: 12}],
               reinvestment_rate: 0.01, moments: 1, key_rates: [2.0, 9.0], cash_flow_years: 7.0}
  liabilities: [{cash_flows: [{time: 2, amount: 9}, {time: 6.5, amount: 50}, {time: 9, amount: 50}]}]
- valuation_date: 2025-12-31
  liabilities:
    - name: claims
      triangle: {rows: [{origin: 1, "1": 100, "2": 60, "3": 20}, {origin: 2, "1": 110, "2": 55, "3": 21},
                        {origin: 3, "1": 90, "2": ""}, {origin: 4, "1": 95}],
                 amounts: incremental, blanks: zero, origin_period: quarter, tail_factor: 1.1, tail_years: 2.0,
                 inflation: 0.02, scale_to_mean: false}
    - name: lives
      policies: {rows: [{product: term, birth_date: 1965-03-01, term: 4, benefit: 100, frequency: 2, in_force: 0},
                        {product: own, birth_date: 1965-03-01, frequency: 1, in_force: -1}], in_force_only: true}
      contracts: [{product: own, time: 1, certain: 5}]
      mortality: {tables: {all: [{age: 60, "0": 0.1, "1": 0.2}, {age: 62, "0": 0.2, "1": 0.3},
                                 {age: 61, "0": 0.15, "1": 0.25}]},
                  rates: ultimate, select_by: attained_age, age_basis: nearest_birthday, close_table: true,
                  fractional_ages: constant_force, multiplier: 1.1, improvement: 0.01, base_year: 2020}
      deaths: normal
    - {name: scaled, cash_flows: [{time: 2, amount: 50}], coefficient_of_variation: 0.1}
    - simulated_cash_flows: {rows: [{simulation: 1, time: 1, amount: 5}, {simulation: 2, time: 1, amount: 9}],
                             simulations: 3}
  model: {liability_correlations: {claims: {scaled: 0.5}}}
  simulation: {paths: 100, seed: 3}
  measures: {pad: {levels: [0.6], basis: asset_mix, methods: [total]}}
  limits: [{measure: pad, level: 0.6, at_most: 5.0}]
- liabilities:
    - gic: {deposit: 100.0, credited_rate: 0.03, term: 4.0, interest: paid, market_value_adjustment: true,
            reference_term: 2.0, surrender_charges: [0.02], lapses: {base: 0.05, sensitivity: 9.0, threshold: 0.001,
            maximum: 0.3}}
    - spda: {deposit: 100.0, credited_rate: 0.03, term: 3.0, guaranteed_rate: 0.025,
             crediting: {market_share: 0.8, spread: 0.01}}
  assets: {amounts: {cash: 1.0}, bonds: {holdings: [{face: 10, coupon: 3%, maturity: 5, frequency: 1}]}}
  curve: {flat: 0.03, compounding: continuous}
  measures:
    adequacy: {scenarios: {rows: [{scenario: up, time: 0, rate: 0.02}, {scenario: up, time: 2, rate: 0.09}],
                           interpolation: linear},
               new_york_7: true, horizon: 3.0, steps_per_year: 2, reinvestment_term: 2.0, when_short: sell,
               borrowing_spread: 0.01, tax_rate: 0.2,
               additional_assets: {note: {coupon: 0.03, maturity: 4.0, frequency: 2}}}
- assets: {market_value: 2000, mix: {bonds: 0.6, equity: 0.4}, glide_path: [{time: 4.0, mix: {bonds: 1}}],
           bonds: {duration: 5.0, default_rate: 0.05, recovery: 0.4, issuers: 5}}
  model: {rates: {type: hull_white, mean_reversion: 0.1, volatility: 0.01, market_price_of_risk: 0.1},
          sectors: {equity: {volatility: 0.2, beta: 1.1}}, market_risk_premium: 0.04,
          correlations: {rates: {equity: 0.2}}}
  simulation: {steps_per_year: 1, sampling: plain, precision: 1.0e-6, max_paths: 2500}
  measures:
    pad: {basis: risk_free}
    adequacy: {levels: [0.7]}
    cost_of_mismatch: {levels: [0.7], methods: [simulation], borrowing_spread: 0.01, horizon: 12.0, shift: 0.02,
                       quantiles: [0.5], scenarios: [{scenario: up, time: 1, shift: 0.01}]}
- assets: {mix: {bonds: 0.6, equity: 0.4}, bonds: {matched: true}, strategy: buy_and_hold}
  liabilities: [{cash_flows: [{time: 1, amount: 50}, {time: 8, amount: 50}], coefficient_of_variation: 0.1}]
  model: {rates: {type: vasicek, mean_reversion: 0.1, volatility: 0.01, long_run_mean: 0.03, initial_rate: 0.02,
                  risk_neutral_mean: 0.04}, sectors: {equity: {volatility: 0.2, risk_premium: 0.04}}}
  simulation: {paths: 100, steps_per_year: 1}
  measures:
    target_capital:
      {levels: [0.7], methods: [var, duration, split], horizon: 2.0, liability: accrual, guarantee: 0.01,
       insurance_share: 0.3, contributions: true,
       duration_model: {rate_change_sd: 0.01, interest_rate: 0.02, bond_income: 0.03, liability_growth: 0.03,
                        residual_correlation: {equity: {equity: 1.0}},
                        sectors: {equity: {duration: 3.0, expected_return: 0.07, residual_sd: 0.2}}}}
    best_mix: {method: duration, level: 0.75, bounds: {equity: [0.3, 0.35], bonds: [0.1, 0.69]}}
- model: {rates: {type: cir, mean_reversion: 0.1, volatility: 0.05, long_run_mean: 0.03, initial_rate: 0.02,
                  risk_neutral_mean: 0.04}}
  simulation: {paths: 50, steps_per_year: 1}
  measures: {pad: {}, best_mix: {minimise: required_assets}}
  output: {formats: [csv], scenarios: true}
- model: {rates: {type: hjm, factors: [{mean_reversion: 0.1, volatility: 0.01, market_price_of_risk: 0.1},
                                       {shape: [{mean_reversion: 0.4, volatility: 0.01}]}]}}
  simulation: {paths: 50, steps_per_year: 1}
  measures: {pad: {}}
- model: {rates: {type: external, file: paths.csv, compounding: annual, steps_per_year: 1}}
  liabilities: [{cash_flows: [{time: 1, amount: 50}]}]
  measures: {pad: {}}
- assets: {mix: {shares: 1}}
  model: {sectors: {shares: {type: regime_switching, volatility: 0.1, risk_premium: 0.04,
                             stressed: {volatility: 0.3, return_gap: 0.3, enter: 0.05, leave: 0.2}}}}
  simulation: {paths: 50, steps_per_year: 1}
  measures: {pad: {}}
- model: {rates: {type: deterministic}}
- currency: EUR
  inflation: 0.02
  currencies: {USD: {rate: 0.9, curve: {flat: 0.04, compounding: annual}}}
  liabilities:
    - {name: motor, cash_flows: [{time: 2, amount: 50}], currency: USD, indexation: inflation}
    - policies: [{product: term, sex: M, age: 60, term: 2, benefit: 100}]
      mortality: {rows: [{age: 60, male: 0.1}, {age: 61, male: 0.2}]}
      lapses: [0.1]
      expenses: {per_policy: [5.0]}
  assets: {amounts: {bonds: 60.0, shares: 20.0}, bonds: {duration: 3.0}}
  measures:
    stresses:
      bad: {rates: 0.01, spreads: 0.01, inflation: 0.01, sectors: {shares: -0.2}, currencies: {USD: 0.1},
            mortality: 0.1, lapses: 0.1, expenses: 0.1, claims: 0.1}
    solvency:
      methods: [standard_formula]
      regime: 2016
      cost_of_capital: 0.05
      standard_formula: {sectors: {shares: property}, segments: {motor: motor_liability}, premiums: {motor: 30.0},
                         bonds: A, default: 1.0, health: 1.0, non_life_catastrophe: 1.0, tax_adjustment: 1.0}
- assets:
    bonds:
      holdings: {file: loans.csv, frequency: 1, rating_scale: naic, repeated_rows: exclude}
  measures:
    solvency:
      methods: [standard_formula]
      regime: 2027
      standard_formula: {segments: {claims: motor_liability}, premiums: {claims: 500.0},
                         non_proportional_cover: [claims], securitisation_factors: {BBB: 0.05}}
- assets:
    bonds:
      holdings: {rows: [{face: 900, coupon: 3%, maturity: 5, frequency: 1, spread: 2%},
                        {type: receiver, face: 90, coupon: 3%, maturity: 5, frequency: 1}], proceeds: reinvested}
- assets: {mix: {shares: 1}}
  measures:
    solvency:
      methods: [standard_formula]
      regime: 2016
      standard_formula:
        {sectors: {shares: equity_type_1}, segments: {claims: none}, symmetric_adjustment: 0.02,
         tables: {concentration: {rows: [{step: 0, threshold: 0.03, charge: 0.2}]}}}
- liabilities: [{cash_flows: [{time: 2, amount: 50}], coefficient_of_variation: 0.1}]
  model: {rates: {type: hull_white, mean_reversion: 0.1, volatility: 0.01}}
  simulation: {paths: 50, steps_per_year: 1}
  measures:
    solvency: {level: 0.7}
    risk_adjustment: {levels: [0.6], amounts: [1.0]}
    adequacy: {modified_down: five_year_floor, cte_levels: [0.7], by_scenario: true, steps_per_year: 1}
- liabilities:
    - policies: [{product: endowment, sex: M, age: 60, term: 3, benefit: 100, premium: 30}]
      mortality: {rows: [{age: 60, male: 0.1}, {age: 61, male: 0.2}, {age: 62, male: 0.3}], holds: central_rates,
                  improvement: {tables: {male: {rows: [{age: 60+, female: 0.9}], holds: yearly_factors,
                                                any_life: true}}}}
      lapses: [0.1]
      surrender_values: [0.2]
      expenses: {per_policy: [5.0], of_premium: [0.1], inflation: 0.02}
      by_policy: true
  model: {longevity: {volatility: 0.1, trend_volatility: 0.01, level_uncertainty: 0.1,
                      pandemic: {probability: 0.5, extra_deaths: 0.01}}, lapses: {volatility: 0.3, mean_reversion: 0.2}}
  simulation: {paths: 40, steps_per_year: 1}
  measures: {pad: {levels: [0.6], methods: [total]}}
- liabilities:
    - triangle: {rows: &paid [{origin: 2021, "1": 100, "2": 160, "3": 180, "4": 187, "5": 190},
                              {origin: 2022, "1": 110, "2": 165, "3": 190, "4": 199},
                              {origin: 2023, "1": 90, "2": 150, "3": 165}, {origin: 2024, "1": 95, "2": 140},
                              {origin: 2025, "1": 120}], amounts: cumulative}
      reported: {rows: *paid, amounts: cumulative, values: {amount: {"120": 170}}}
      premiums: &premiums [{origin: 2021, premium: 250}, {origin: 2022, premium: 250}, {origin: 2023, premium: 250},
                           {origin: 2024, premium: 250}, {origin: 2025, premium: 260}]
      reserving: {method: blend, recent: 3, exclude: [{origin: "2022", development: "2"}], factors: {"3": 1.05},
                  tail: exponential, weights: {paid: 0.5, reported_cape_cod: 0.5}}
      uncertainty: {mack_multiple: 1.2, short_history: 0.5, systemic_error: 0.3, disagreement_multiple: 0.5,
                    symmetry: 2.5, tail_weight: 1.5, shared: 0.5}
      reinsurance: {quota_share: 0.2}
    - triangle: {rows: *paid, amounts: cumulative}
      reported: {rows: *paid, amounts: cumulative, tail_factor: 1.1}
      premiums: *premiums
      reserving: {method: benktander, basis: reported, expected_loss_ratio: 0.8}
      uncertainty: {type: mack}
    - future_business: {premium: 50.0, loss_ratio: 0.7, coefficient_of_variation: 0.1, pattern: [0.6, 0.4],
                        received: 0.5, bound: 0.8, expense_ratio: 0.1}
    - future_business: {premium: 50.0, loss_ratio: 0.7, coefficient_of_variation: 0.0001, received: 1.0,
                        pattern_of: {rows: *paid, amounts: cumulative}}
      reinsurance: {stop_loss: {attachment: 20.0, limit: 5.0}}
  simulation: {paths: 20, steps_per_year: 1}
  measures: {pad: {levels: [0.6], methods: [total]}, risk_adjustment: {levels: [0.6]}}
- currency: EUR
  inflation: 0.02
  currencies: {USD: {rate: 0.9, curve: {flat: 0.04, compounding: annual}}}
  liabilities: [{cash_flows: [{time: 2, amount: 50}], currency: USD, indexation: inflation}]
  assets:
    bonds:
      holdings: {rows: [{face: 60, coupon: 3%, maturity: 2.5, frequency: 1, rating: A, price: 99},
                        {face: 9, coupon: 0, maturity: 2, rating: government, currency: USD, market_value: 7.6}],
                 prices: dirty, values_in: spec_currency}
  model:
    inflation: {volatility: 0.01, mean_reversion: 0.2}
    currencies: {USD: {volatility: 0.1}}
    credit: {spread_volatility: 0.4, mean_reversion: 0.3, recovery: 0.4, issuer_correlation: 0.3,
             spreads: {A: 0.01, B: 0.04},
             transitions: [{from: A, A: 0.6, B: 0.2, default: 0.2}, {from: B, B: 0.7, default: 0.3}]}
  simulation: {paths: 50, steps_per_year: 1}
  measures: {pad: {}}
"""
SHOWCASES = yaml.safe_load(_TEXT)
