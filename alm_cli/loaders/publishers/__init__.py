"""Curve files that are recognised by their content, one module per publisher."""
