version: 1
name: inputs
curve: {flat: 0.03, compounding: annual}
liabilities:
- {name: contract, value: 71, duration: 9.28}
assets:
  mix: {bonds: 0.8, equity: 0.1, property: 0.1}
  bonds: {duration: 3}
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
    methods: [lognormal_bound]
    duration_model:
      interest_rate: 0.03
      rate_change_sd: 0.018
      bond_income: 0.028
      liability_growth: 0.035
      residual_correlation: 0.22
      sectors:
        equity: {duration: 3.12, expected_return: 0.1075, residual_sd: 0.675}
        property: {duration: -2.33, expected_return: 0.142, residual_sd: 0.395}
output: {formats: csv}
