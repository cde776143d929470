"""The estimation of rate models from history."""
