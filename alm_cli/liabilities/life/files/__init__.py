"""Tables of policies, contracts and mortality."""
