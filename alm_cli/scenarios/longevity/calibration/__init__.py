"""The longevity model, from a population's deaths and exposures."""
