"""Interest rates: their models, scenarios from a file, and named scenarios."""
