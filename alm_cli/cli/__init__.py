"""Commands, terminal tables and progress."""
