"""The cost of mismatch (Jacques and Pansera 2002)."""
