"""Life contracts: who survives, what is paid, and how deaths are sampled."""
