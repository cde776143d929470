"""The `liabilities` section: what every kind of block has in common, and the list of the kinds."""
