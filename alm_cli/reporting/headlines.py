"""Which figures lead a report, and how they are named and shown."""

from collections.abc import Iterable, Mapping
from typing import Any

from alm_cli.reporting.results import Results, arrow_tables

Row = dict[str, Any]
KEY = ("measure", "method", "segment", "scenario", "level")
MEANINGS = {
    "central_estimate": "The present value of the expected payments, with no margin for risk.",
    "pad": "What must be added to the central estimate for the assets to last, with this probability.",
    "required_assets": "The assets that meet every payment, with this probability.",
    "cost_of_mismatch": (
        "The value that interest rates could take away, because bonds and liabilities differ in timing."
    ),
    "target_capital": "The assets needed today to still cover the liabilities at the horizon.",
    "additional_reserve": (
        "The cash to add today so as to end the cash-flow test at zero. Negative means some to spare."
    ),
    "market_value": "The assets held today.",
    "probability_of_adequacy": "The share of simulated paths on which the assets held are enough.",
}
_SEGMENTS = {"additional_reserve": "cash", "market_value": "assets"}
_TITLES = {"pad": "Provision for adverse deviation", "market_value": "Assets held"}
METHODS = {
    "risk_free": "risk-free",
    "cfvm": "worst of four scenarios",
    "simulation": "by simulation",
    "scenarios": "worst of all scenarios",
    "moments": "by moments",
    "mack": "Mack",
    "sdp": "standard-deviation principle",
    "duration": "duration model",
    "var": "value at risk",
    "es": "expected shortfall",
    "long_only": "cheapest long-only cover",
    "investment": "investment only",
    "liability": "liability only",
    "total": "",
}


def rows_of(results: Results, table: str) -> list[Row]:
    tables = arrow_tables(results)
    return list(tables[table].to_pylist()) if table in tables else []


def headlines(results: Results, run: str | None = "base") -> list[Row]:
    rows = [
        row
        for row in rows_of(results, "summary")
        if row["measure"] in MEANINGS and row["segment"] == _SEGMENTS.get(row["measure"], "total")
        if not row["scenario"] and run in (None, row["run"])
    ]
    return sorted(rows, key=lambda row: list(MEANINGS).index(row["measure"]))


def key_of(row: Mapping[str, Any]) -> tuple[Any, ...]:
    return tuple(row[name] for name in KEY)


def title(measure: str) -> str:
    return _TITLES.get(measure, measure.replace("_", " ").capitalize())


def variant(row: Mapping[str, Any]) -> str:
    method = METHODS.get(row["method"], row["method"].replace("_", " "))
    segment = "" if row["segment"] == _SEGMENTS.get(row["measure"], "total") else row["segment"]
    return ", ".join(filter(None, (method, segment, row["scenario"], row["level"] and percent(row["level"]))))


def label(row: Mapping[str, Any]) -> str:
    return ", ".join(filter(None, (title(row["measure"]), variant(row))))


def percent(level: float) -> str:
    return f"{100 * level:.6g}%"


def decimals_for(amounts: Iterable[float | None]) -> int:
    size = max((abs(amount or 0) for amount in amounts), default=0)
    return 0 if size >= 100_000 else 2 if size >= 10 else 4


def shown(measure: str, value: float | None, decimals: int, sign: str = "") -> str:
    if value is None:
        return "none"
    return f"{value:{sign}z.2%}" if measure == "probability_of_adequacy" else f"{value:{sign}z,.{decimals}f}"
