# Model A over asset mixes. The paper leaves out some of these inputs.
version: 1
name: table_11_model_a
curve: {flat: 0.03, compounding: annual}
liabilities:
- {name: contract, value: 69, duration: 9.23}
assets:
  mix: {bonds: 0.9, equity: 0.05, property: 0.05}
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
  mix_80_10_10:
    assets:
      mix: {bonds: 0.8, equity: 0.1, property: 0.1}
  mix_60_20_20:
    assets:
      mix: {bonds: 0.6, equity: 0.2, property: 0.2}
  mix_60_40_0:
    assets:
      mix: {bonds: 0.6, equity: 0.4, property: 0}
  mix_60_0_40:
    assets:
      mix: {bonds: 0.6, equity: 0, property: 0.4}
  mix_50_25_25:
    assets:
      mix: {bonds: 0.5, equity: 0.25, property: 0.25}
  mix_40_30_30:
    assets:
      mix: {bonds: 0.4, equity: 0.3, property: 0.3}
  mix_40_60_0:
    assets:
      mix: {bonds: 0.4, equity: 0.6, property: 0}
  mix_20_40_40:
    assets:
      mix: {bonds: 0.2, equity: 0.4, property: 0.4}
  mix_20_80_0:
    assets:
      mix: {bonds: 0.2, equity: 0.8, property: 0}
