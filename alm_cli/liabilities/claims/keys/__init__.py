"""The keys of a block of claims: a `triangle`, or `future_business`."""
