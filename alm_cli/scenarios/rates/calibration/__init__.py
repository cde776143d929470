"""Rate models from history."""
