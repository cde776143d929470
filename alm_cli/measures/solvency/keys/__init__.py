"""The keys of `measures.solvency`, and the checks made before the standard formula is applied."""
