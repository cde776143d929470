"""Random streams, blocks of paths, and weighted samples with their errors."""
