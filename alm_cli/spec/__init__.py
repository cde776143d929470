"""The spec of a run: from YAML or Python values to typed sections, with the place of every key."""
