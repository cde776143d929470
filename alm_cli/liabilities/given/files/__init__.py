"""Tables of cash flows."""
