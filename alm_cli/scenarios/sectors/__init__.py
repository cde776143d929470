"""Shares, property and any other sector that is lognormal over cash."""
