"""The estimation of the longevity model from a population's deaths and exposures."""
