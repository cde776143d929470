"""The time grid, rate models, sector models and named scenarios."""
