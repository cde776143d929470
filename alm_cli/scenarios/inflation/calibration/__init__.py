"""The inflation model, from history."""
