"""Bonds that match the liabilities."""
