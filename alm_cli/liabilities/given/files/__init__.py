"""The readers of tables of cash flows, expected or simulated."""
