"""The readers of policies, contracts, mortality tables and scales of improvement."""
