"""The time grid, and a folder for each risk."""
