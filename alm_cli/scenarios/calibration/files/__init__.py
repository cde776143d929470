"""The tables of dated series from which a model is estimated."""
