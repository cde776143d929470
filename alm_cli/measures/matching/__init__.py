"""Portfolios of bonds that match, cover or immunise the liabilities."""
