"""The readers of tables of claims and of premiums."""
