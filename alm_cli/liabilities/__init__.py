"""What the insurer must pay: each kind of liability, its reinsurance, and the book that joins them."""
