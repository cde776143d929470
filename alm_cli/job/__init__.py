"""The whole spec: its sections joined, its overlays and its runs. It names no kind of liability, risk or measure."""
