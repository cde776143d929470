"""The `curve` section, and how it becomes a curve."""
