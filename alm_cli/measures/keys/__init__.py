"""The spec's `measures` section: what the keys of every measure have in common, and the list of measures."""
