"""The estimation of sectors' returns from history."""
