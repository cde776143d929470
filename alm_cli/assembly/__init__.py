"""From a checked spec to the objects that value it."""
