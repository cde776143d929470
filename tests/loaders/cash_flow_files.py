"""Valuing one file of cash flows."""

from tests.support import value


def sections(file, name="claims", day="2025-12-31", **options):
    return {"valuation_date": day, "liabilities": [{"name": name, "cash_flows": {"file": file} | options}]}


def flows(file, **options):
    table = value(**sections(file, **options)).results.cash_flows.query("amount != 0")
    return table.groupby(table["time"].round(9))["amount"].sum().to_dict()
