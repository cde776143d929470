"""Contracts whose payments respond to interest rates, and their prices."""
