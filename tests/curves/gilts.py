"""How to read the file of gilt prices."""

GILTS = {
    "quotes": "bond_prices",
    "where": {"Type": "Conventional"},
    "units": "percent",
    "frequency": 2,
    "settlement_days": 1,
    "ex_dividend_days": 7,
}
