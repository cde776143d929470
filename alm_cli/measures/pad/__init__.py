"""The provision for adverse deviation (Taylor 1990)."""
