"""The spread that bonds earn, and their defaults."""
