"""The estimation of the credit model from histories of spreads and of default rates."""
