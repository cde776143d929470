"""The present value of the expected payments."""
