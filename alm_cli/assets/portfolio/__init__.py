"""Bonds held one by one: each with its own spread, issuer, rating, currency and indexation."""
