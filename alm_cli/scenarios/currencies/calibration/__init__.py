"""Exchange rates' volatilities, from history."""
