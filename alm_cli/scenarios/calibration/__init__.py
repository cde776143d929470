"""Model parameters from history, each with a confidence interval."""
