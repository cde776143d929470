"""Whether a spec's model would have held on its own data."""
