# A non-life insurer on synthetic data, by simulation and by the standard formula.
extends: ../alm_cli/starter/non_life/spec.yaml
