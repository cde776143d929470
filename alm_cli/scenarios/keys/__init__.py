"""The `model` section, with the list of risks that it joins, and the market data on inflation and currencies."""
