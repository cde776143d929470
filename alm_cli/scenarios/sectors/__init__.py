"""Shares, property and any other sector that is modelled by its return over cash."""
