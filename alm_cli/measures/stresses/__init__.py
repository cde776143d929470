"""Instant changes to any risk, on both sides of the balance sheet."""
