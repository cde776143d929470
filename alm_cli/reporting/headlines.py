"""Which figures lead a report, and how they are named and shown."""

from collections.abc import Mapping
from typing import Any

from alm_cli.formatting import percent
from alm_cli.measures.keys.kinds import MEASURES
from alm_cli.measures.presentation import Headline, Row
from alm_cli.reporting.results import Results, arrow_tables

KEY = ("measure", "method", "segment", "scenario", "level")


def rows_of(results: Results, table: str) -> list[Row]:
    tables = arrow_tables(results)
    return list(tables[table].to_pylist()) if table in tables else []


def headline_kinds() -> dict[str, Headline]:
    """By measure, in the order in which they are shown."""
    kinds = [headline for kind in MEASURES for headline in kind.presentation.headlines]
    return {headline.measure: headline for headline in sorted(kinds, key=lambda headline: headline.comes_last)}


def method_names() -> dict[str, str]:
    return {method: name for kind in MEASURES for method, name in kind.presentation.methods.items()}


def _kind(measure: str) -> Headline:
    return headline_kinds().get(measure, Headline(measure, ""))


def headlines(results: Results, run: str | None = "base") -> list[Row]:
    kinds = headline_kinds()
    rows = [
        row
        for row in rows_of(results, "summary")
        if row["measure"] in kinds and row["segment"] == kinds[row["measure"]].segment
        if not row["scenario"] and run in (None, row["run"])
    ]
    return sorted(rows, key=lambda row: list(kinds).index(row["measure"]))


def title(measure: str) -> str:
    return _kind(measure).title or measure.replace("_", " ").capitalize()


def variant(row: Mapping[str, Any]) -> str:
    method = method_names().get(row["method"], row["method"].replace("_", " "))
    segment = "" if row["segment"] == _kind(row["measure"]).segment else row["segment"]
    level = percent(row["level"]) if row["level"] else ""
    return ", ".join(filter(None, (method, segment, row["scenario"], level)))


def is_share(measure: str) -> bool:
    """Whether the measure is a headline that is written in percent."""
    return _kind(measure).is_share


def key_of(row: Mapping[str, Any]) -> tuple[Any, ...]:
    return tuple(row[name] for name in KEY)


def label(row: Mapping[str, Any]) -> str:
    return ", ".join(filter(None, (title(row["measure"]), variant(row))))
