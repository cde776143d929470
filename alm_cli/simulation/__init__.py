"""Random streams, batches of paths, and weighted samples with their errors."""
