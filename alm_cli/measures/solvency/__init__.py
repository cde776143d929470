"""Own funds, the capital requirement and their ratio: by simulation, and by the standard formula."""
