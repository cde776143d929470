"""The `assets` section, and how it becomes a fund."""
