version: 1
name: life_model_a
curve: {flat: 0.03, compounding: annual}
liabilities:
- {name: contract, value: 69, duration: 9.23}
assets:
  mix: {bonds: 0.8, equity: 0.1, property: 0.1}
  bonds: {duration: 2}
  strategy: buy_and_hold
model:
  rates: {type: vasicek, mean_reversion: 0.178, long_run_mean: 0.026, volatility: 0.011, initial_rate: 0.0275, risk_neutral_mean: 0.052}
  sectors:
    equity: {volatility: 0.237, risk_premium: 0.082}
    property: {volatility: 0.119, risk_premium: 0.053}
  correlations:
    rates: {equity: -0.15, property: 0.13}
    equity: {property: 0.24}
measures:
  target_capital:
    levels: [0.99]
    horizon: duration
    guarantee: 0.03
    methods: [duration]
    duration_model:
      interest_rate: 0.03
      rate_change_sd: 0.018
      bond_income: 0.028
      liability_growth: 0.035
      residual_correlation: 0.22
      sectors:
        equity: {duration: 3.12, expected_return: 0.1075, residual_sd: 0.675}
        property: {duration: -2.33, expected_return: 0.142, residual_sd: 0.395}
runs:
  table_11_90_5_5_duration:
    assets:
      mix: {bonds: 90%, equity: 5%, property: 5%}
  table_11_80_10_10_duration:
    assets:
      mix: {bonds: 80%, equity: 10%, property: 10%}
  table_11_60_20_20_duration:
    assets:
      mix: {bonds: 60%, equity: 20%, property: 20%}
  table_11_60_40_0_duration:
    assets:
      mix: {bonds: 60%, equity: 40%, property: 0%}
  table_11_60_0_40_duration:
    assets:
      mix: {bonds: 60%, equity: 0%, property: 40%}
  table_11_50_25_25_duration:
    assets:
      mix: {bonds: 50%, equity: 25%, property: 25%}
  table_11_40_30_30_duration:
    assets:
      mix: {bonds: 40%, equity: 30%, property: 30%}
  table_11_40_60_0_duration:
    assets:
      mix: {bonds: 40%, equity: 60%, property: 0%}
  table_11_20_40_40_duration:
    assets:
      mix: {bonds: 20%, equity: 40%, property: 40%}
  table_11_20_80_0_duration:
    assets:
      mix: {bonds: 20%, equity: 80%, property: 0%}
  table_12_90_5_5_1:
    assets:
      mix: {bonds: 90%, equity: 5%, property: 5%}
    measures:
      target_capital: {horizon: 1}
  table_12_80_10_10_1:
    assets:
      mix: {bonds: 80%, equity: 10%, property: 10%}
    measures:
      target_capital: {horizon: 1}
  table_12_60_20_20_1:
    assets:
      mix: {bonds: 60%, equity: 20%, property: 20%}
    measures:
      target_capital: {horizon: 1}
  table_12_60_40_0_1:
    assets:
      mix: {bonds: 60%, equity: 40%, property: 0%}
    measures:
      target_capital: {horizon: 1}
  table_12_60_0_40_1:
    assets:
      mix: {bonds: 60%, equity: 0%, property: 40%}
    measures:
      target_capital: {horizon: 1}
  table_12_50_25_25_1:
    assets:
      mix: {bonds: 50%, equity: 25%, property: 25%}
    measures:
      target_capital: {horizon: 1}
  table_12_40_30_30_1:
    assets:
      mix: {bonds: 40%, equity: 30%, property: 30%}
    measures:
      target_capital: {horizon: 1}
  table_12_40_60_0_1:
    assets:
      mix: {bonds: 40%, equity: 60%, property: 0%}
    measures:
      target_capital: {horizon: 1}
  table_12_20_40_40_1:
    assets:
      mix: {bonds: 20%, equity: 40%, property: 40%}
    measures:
      target_capital: {horizon: 1}
  table_12_20_80_0_1:
    assets:
      mix: {bonds: 20%, equity: 80%, property: 0%}
    measures:
      target_capital: {horizon: 1}
  table_13_80_10_10_2:
    assets:
      mix: {bonds: 80%, equity: 10%, property: 10%}
    measures:
      target_capital: {horizon: 2}
  table_13_80_10_10_5:
    assets:
      mix: {bonds: 80%, equity: 10%, property: 10%}
    measures:
      target_capital: {horizon: 5}
  table_13_80_10_10_10:
    assets:
      mix: {bonds: 80%, equity: 10%, property: 10%}
    measures:
      target_capital: {horizon: 10}
  table_13_60_20_20_2:
    assets:
      mix: {bonds: 60%, equity: 20%, property: 20%}
    measures:
      target_capital: {horizon: 2}
  table_13_60_20_20_5:
    assets:
      mix: {bonds: 60%, equity: 20%, property: 20%}
    measures:
      target_capital: {horizon: 5}
  table_13_60_20_20_10:
    assets:
      mix: {bonds: 60%, equity: 20%, property: 20%}
    measures:
      target_capital: {horizon: 10}
  table_13_40_30_30_2:
    assets:
      mix: {bonds: 40%, equity: 30%, property: 30%}
    measures:
      target_capital: {horizon: 2}
  table_13_40_30_30_5:
    assets:
      mix: {bonds: 40%, equity: 30%, property: 30%}
    measures:
      target_capital: {horizon: 5}
  table_13_40_30_30_10:
    assets:
      mix: {bonds: 40%, equity: 30%, property: 30%}
    measures:
      target_capital: {horizon: 10}
  table_13_40_60_0_2:
    assets:
      mix: {bonds: 40%, equity: 60%, property: 0%}
    measures:
      target_capital: {horizon: 2}
  table_13_40_60_0_5:
    assets:
      mix: {bonds: 40%, equity: 60%, property: 0%}
    measures:
      target_capital: {horizon: 5}
  table_13_40_60_0_10:
    assets:
      mix: {bonds: 40%, equity: 60%, property: 0%}
    measures:
      target_capital: {horizon: 10}
  table_14_80_10_10_1:
    assets:
      mix: {bonds: 80%, equity: 10%, property: 10%}
    measures:
      target_capital: {horizon: 1}
    model: {correlations: conservative}
  table_14_60_20_20_1:
    assets:
      mix: {bonds: 60%, equity: 20%, property: 20%}
    measures:
      target_capital: {horizon: 1}
    model: {correlations: conservative}
  table_14_40_30_30_1:
    assets:
      mix: {bonds: 40%, equity: 30%, property: 30%}
    measures:
      target_capital: {horizon: 1}
    model: {correlations: conservative}
  table_14_80_10_10_duration:
    assets:
      mix: {bonds: 80%, equity: 10%, property: 10%}
    model: {correlations: conservative}
  table_14_60_20_20_duration:
    assets:
      mix: {bonds: 60%, equity: 20%, property: 20%}
    model: {correlations: conservative}
  table_14_40_30_30_duration:
    assets:
      mix: {bonds: 40%, equity: 30%, property: 30%}
    model: {correlations: conservative}
  table_15_80_10_10_1:
    assets:
      mix: {bonds: 80%, equity: 10%, property: 10%}
    measures:
      target_capital:
        horizon: 1
        levels: [0.95]
  table_15_60_20_20_1:
    assets:
      mix: {bonds: 60%, equity: 20%, property: 20%}
    measures:
      target_capital:
        horizon: 1
        levels: [0.95]
  table_15_40_30_30_1:
    assets:
      mix: {bonds: 40%, equity: 30%, property: 30%}
    measures:
      target_capital:
        horizon: 1
        levels: [0.95]
  table_15_80_10_10_duration:
    assets:
      mix: {bonds: 80%, equity: 10%, property: 10%}
    measures:
      target_capital:
        levels: [0.95]
  table_15_60_20_20_duration:
    assets:
      mix: {bonds: 60%, equity: 20%, property: 20%}
    measures:
      target_capital:
        levels: [0.95]
  table_15_40_30_30_duration:
    assets:
      mix: {bonds: 40%, equity: 30%, property: 30%}
    measures:
      target_capital:
        levels: [0.95]
output: {formats: csv}
