"""Tables of paid claims."""
