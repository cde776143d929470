"""How and why the figures have changed from one result to another."""
