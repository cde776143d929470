"""IFRS 17's adjustment for insurance risk."""
