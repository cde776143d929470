"""Other currencies: their rates and curves today, and how the rates move."""
