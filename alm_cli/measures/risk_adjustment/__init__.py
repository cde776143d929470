"""IFRS 17's risk adjustment for non-financial risk, by the confidence level method."""
