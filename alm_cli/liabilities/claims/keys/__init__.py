"""The keys of a block of claims."""
