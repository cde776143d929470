"""Stop-loss reinsurance of a block's cumulative payments."""
