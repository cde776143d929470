"""The estimation of the inflation model from history."""
