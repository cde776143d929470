"""Inflation: what is expected, and how it departs from that."""
