"""Tables of claims and of premiums."""
