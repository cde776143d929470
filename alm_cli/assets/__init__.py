"""Bonds, sector returns and strategies."""
