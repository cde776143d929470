"""Checks of a spec that give no valuation: whether it can be read, and whether its model would have held."""
