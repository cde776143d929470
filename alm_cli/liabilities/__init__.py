"""What the insurer must pay."""
