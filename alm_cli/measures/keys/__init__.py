"""The `measures` section: what every measure has in common, and the list of them."""
