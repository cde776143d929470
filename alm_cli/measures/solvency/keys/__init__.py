"""`measures.solvency`."""
