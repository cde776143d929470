"""Payments that were worked out elsewhere: certain, scaled by a random factor, or simulated."""
