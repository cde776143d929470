"""The keys of a block of policies."""
