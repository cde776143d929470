"""Sectors from history."""
