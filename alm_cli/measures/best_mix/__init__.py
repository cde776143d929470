"""The search for the asset mix that needs least capital or least required assets."""
