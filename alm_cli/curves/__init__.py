"""The yield curve and its fitters."""
