"""The fund: its bonds, its sectors and its strategy."""
