# Model B for the vehicle insurance: Tables 17 to 19 of Djehiche and Horfelt (2004).
# A run is named for its table, its bonds/equity/property weights, and its horizon.
extends: inputs.yaml
name: vehicle_model_b
liabilities: [{name: contract, value: 1027, duration: 1.02}]
assets: {bonds: {duration: 3}}
measures: {target_capital: {methods: [lognormal_bound]}}
runs:
  table_17_90_5_5_duration:
    assets: {mix: {bonds: 90%, equity: 5%, property: 5%}}
  table_17_80_10_10_duration:
    assets: {mix: {bonds: 80%, equity: 10%, property: 10%}}
  table_17_60_20_20_duration:
    assets: {mix: {bonds: 60%, equity: 20%, property: 20%}}
  table_17_60_40_0_duration:
    assets: {mix: {bonds: 60%, equity: 40%, property: 0%}}
  table_17_60_0_40_duration:
    assets: {mix: {bonds: 60%, equity: 0%, property: 40%}}
  table_17_50_25_25_duration:
    assets: {mix: {bonds: 50%, equity: 25%, property: 25%}}
  table_17_40_30_30_duration:
    assets: {mix: {bonds: 40%, equity: 30%, property: 30%}}
  table_17_40_60_0_duration:
    assets: {mix: {bonds: 40%, equity: 60%, property: 0%}}
  table_17_20_80_0_duration:
    assets: {mix: {bonds: 20%, equity: 80%, property: 0%}}
  table_18_80_10_10_duration:
    assets: {mix: {bonds: 80%, equity: 10%, property: 10%}}
    model: {correlations: conservative}
  table_18_60_20_20_duration:
    assets: {mix: {bonds: 60%, equity: 20%, property: 20%}}
    model: {correlations: conservative}
  table_18_40_30_30_duration:
    assets: {mix: {bonds: 40%, equity: 30%, property: 30%}}
    model: {correlations: conservative}
  table_19_80_10_10_duration:
    assets: {mix: {bonds: 80%, equity: 10%, property: 10%}}
    measures: {target_capital: {levels: [0.95]}}
  table_19_60_20_20_duration:
    assets: {mix: {bonds: 60%, equity: 20%, property: 20%}}
    measures: {target_capital: {levels: [0.95]}}
  table_19_40_30_30_duration:
    assets: {mix: {bonds: 40%, equity: 30%, property: 30%}}
    measures: {target_capital: {levels: [0.95]}}
