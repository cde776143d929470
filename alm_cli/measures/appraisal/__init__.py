"""A company's value (Halliwell)."""
