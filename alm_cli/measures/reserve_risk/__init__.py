"""The prediction error of reserves."""
