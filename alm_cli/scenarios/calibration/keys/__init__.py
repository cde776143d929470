"""The `calibration` section: its keys, the reading of its histories, and the estimation of a model from them."""
