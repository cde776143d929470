"""The economic scenario generator: the time grid, a folder for each risk, and the economy that joins them."""
