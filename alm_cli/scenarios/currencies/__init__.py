"""Foreign currencies: their exchange rates and curves today, and how the exchange rates move."""
