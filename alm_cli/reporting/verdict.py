"""What a reader must know first: whether the fund suffices, and what has changed."""

from typing import NamedTuple

from alm_cli.formatting import percent
from alm_cli.measures.presentation import Figures, Row
from alm_cli.reporting.amounts import Amounts
from alm_cli.reporting.headlines import headlines, key_of, label, title, variant
from alm_cli.reporting.results import Results

_MOST_CHANGES = 6


class Tile(NamedTuple):
    title: str
    figure: str
    error: str
    detail: str
    is_short: bool = False


def verdict(figures: Figures, amounts: Amounts) -> tuple[str, list[Tile]]:
    """A sentence, and the figures behind it."""
    (held,) = figures.find("market_value", segment="assets")
    if ratios := figures.find("solvency_ratio"):
        return _solvency(figures, amounts, ratios)
    tiles, assets = [], held["value"]
    for measure in "central_estimate", "pad", "cost_of_mismatch", "target_capital":
        if row := _leading(figures, measure):
            tiles.append(Tile(title(measure), amounts.shown(row), amounts.error(row), variant(row)))
    needs = {
        "the target capital": _leading(figures, "target_capital"),
        "the provision": _leading(figures, "required_assets"),
    }
    tests: dict[str, Row | None] = {name: row for name, row in needs.items() if row} or {
        "the central estimate": _leading(figures, "central_estimate")
    }
    parts, is_short = [], False
    for name, row in tests.items():
        assert row
        gap, at = assets - row["value"], f" at {percent(row['level'])}" if row["level"] else ""
        if abs(gap) <= max(2 * (row["std_error"] or 0), 1e-9 * abs(assets)):
            parts.append(f"equal {name}{at}" + (", within sampling error" if row["std_error"] else ""))
        else:
            how = "exceed" if gap > 0 else "fall short of"
            parts.append(f"{how} {name}{at} by {amounts.formatter.amount(abs(gap), row['std_error'])}")
            is_short |= gap < 0
    tiles.append(Tile("Assets held", amounts.shown(held), "", "", is_short))
    return f"The assets of {amounts.shown(held)} {', and '.join(parts)}.", tiles


def _leading(figures: Figures, measure: str) -> Row | None:
    """The first of those at the highest level."""
    rows = [row for row in figures.find(measure, segment="total", scenario="") if row["value"] is not None]
    return max(rows, key=lambda row: (row["level"] or 0, row["method"] == "total"), default=None)


def _solvency(figures: Figures, amounts: Amounts, ratios: list[Row]) -> tuple[str, list[Tile]]:
    """The sentence is about the weakest ratio."""

    def parts(ratio: Row) -> tuple[Row, Row]:
        own, needed = (
            figures.find(m, method=ratio["method"], segment="total")[0] for m in ("own_funds", "capital_requirement")
        )
        return own, needed

    weakest = min(ratios, key=lambda row: float("inf") if row["value"] is None else row["value"])
    if (weakest["value"] or 0) < 0:  # A larger requirement then flatters the ratio.
        weakest = min(ratios, key=lambda row: parts(row)[0]["value"] - parts(row)[1]["value"])
    (own, needed), how = parts(weakest), "by " + weakest["method"].replace("standard_", "the standard ")
    tiles = [
        Tile(
            "Solvency ratio",
            amounts.shown(r),
            amounts.error(r),
            variant(r),
            parts(r)[0]["value"] < parts(r)[1]["value"],
        )
        for r in ratios
    ]
    tiles += [
        Tile(title(row["measure"]), amounts.shown(row), amounts.error(row), variant(row)) for row in (own, needed)
    ]
    if weakest["value"] is None:
        return f"Own funds are {amounts.shown(own)}. No capital is required for the risks that are modelled.", tiles
    if weakest["value"] < 0:
        gap = amounts.formatter.amount(needed["value"] - own["value"], needed["std_error"])
        return (
            f"Own funds are negative, at {amounts.shown(own)}. They fall {gap} short of the requirement {how}.",
            tiles,
        )
    covers = "cover" if weakest["value"] >= 1 else "do not cover"
    lower = ", the lower of the two" if len(ratios) > 1 else ""
    return (
        f"Own funds of {amounts.shown(own)} {covers} the capital requirement of {amounts.shown(needed)}: a ratio of "
        f"{amounts.shown(weakest)} {how}{lower}."
    ), tiles


def changes_since(results: Results) -> list[list[str]]:
    """For the figures that a previous result also had: the label, then, now and the change."""
    if not (previous := results.manifest.get("previous")):
        return []
    earlier = {key_of(row): row for row in previous["figures"] if row["value"] is not None}
    amounts = Amounts.for_rows(leading := headlines(results))
    rows = [row for row in leading if key_of(row) in earlier and row["value"] is not None]
    first = ("solvency_ratio", "own_funds", "capital_requirement", "market_value", "target_capital")
    rows.sort(key=lambda row: first.index(row["measure"]) if row["measure"] in first else len(first))
    pairs = [(earlier[key_of(row)], row) for row in rows[:_MOST_CHANGES]]
    return [
        [label(now), amounts.shown(then), amounts.shown(now), amounts.shown(now, now["value"] - then["value"], "+")]
        for then, now in pairs
    ]
