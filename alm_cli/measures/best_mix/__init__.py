"""The asset mix that needs least."""
