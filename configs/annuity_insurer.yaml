# An annuity insurer on synthetic data, by simulation and by the standard formula.
extends: ../alm_cli/starter/annuities/spec.yaml
