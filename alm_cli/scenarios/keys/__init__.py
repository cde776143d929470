"""The `model` section: what every risk has in common, and the list of them."""
