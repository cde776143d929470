"""Guaranteed investment contracts and deferred annuities."""
