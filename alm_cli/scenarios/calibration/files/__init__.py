"""Dated series."""
