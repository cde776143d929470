"""The estimation of exchange rates' volatilities from history."""
