"""Sensitivity to interest rates (Halliwell)."""
