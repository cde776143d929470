"""The balance sheet, from the assets down to the solvency ratio, for the terminal, the report and the workbook."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from alm_cli.measures.solvency.by_risk import SIMULATION
from alm_cli.measures.solvency.presentation.methods import SOLVENCY_II_LEVEL, SolvencyRows, by_method, one_in
from alm_cli.presentation.exhibits import Exhibit, Line, Place, Row
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.vocabulary import in_words


class Entry(NamedTuple):
    """One line of the balance sheet."""

    label: str
    rows: Sequence[Row]
    """The figure in each column."""
    is_total: bool = False
    is_detail: bool = False
    """Whether the terminal's shorter balance sheet leaves the line out."""


def column_headings(figures: Figures) -> list[str]:
    """The heading of each column of figures. There is a column for each method of solvency, or else just one."""
    return [in_words(method) for method in by_method(figures)] or ["value"]


def entries(figures: Figures) -> Iterator[Entry]:
    """The lines of the balance sheet. Nothing is said of the surplus of assets that were only assumed."""
    solvency = list(by_method(figures).values())
    columns = len(column_headings(figures))
    outline = figures.outline
    assets = figures.assets["value"]
    central_estimate = figures.central_estimate["value"]

    def in_every_column(amount: float | None) -> list[Row]:
        return [{"measure": "", "value": amount, "std_error": None, "note": ""}] * columns

    if len(outline.assets) > 1:
        for sector, amount in outline.assets.items():
            yield Entry(_sector_name(figures, sector), in_every_column(amount), is_detail=True)
    yield Entry("assets" if outline.assets_are_given else "assets (assumed)", in_every_column(assets), is_total=True)

    if not solvency:
        yield Entry("central estimate of the liabilities", in_every_column(central_estimate))
        if outline.assets_are_given:
            yield Entry("surplus", in_every_column(assets - central_estimate), is_total=True)
        return

    best_estimate = central_estimate - outline.planned_business
    if outline.planned_business:
        yield Entry("central estimate", in_every_column(central_estimate))
        yield Entry("less business not yet under contract", in_every_column(outline.planned_business))
    yield Entry("best estimate", in_every_column(best_estimate))
    yield from _solvency_entries(solvency, best_estimate, outline.assets_are_given)


def _sector_name(figures: Figures, sector: str) -> str:
    """A table of holdings is one sector, in which its derivatives and the cash that backs them count too."""
    has_holdings = "holdings" in figures.spec["assets"].get("bonds", {})
    return "bonds and other holdings" if sector == "bonds" and has_holdings else sector


def _solvency_entries(solvency: list[SolvencyRows], best_estimate: float, assets_are_given: bool) -> Iterator[Entry]:
    risk_margins = [rows.risk_margin for rows in solvency]
    provisions = [_plus(risk_margin, best_estimate) for risk_margin in risk_margins]
    yield Entry("risk margin", risk_margins)
    yield Entry("technical provisions", provisions, is_total=True)
    if assets_are_given:
        yield Entry("own funds", [rows.own_funds for rows in solvency], is_total=True)
    yield Entry("SCR", [rows.scr for rows in solvency])
    if assets_are_given:
        yield Entry("solvency ratio", [rows.ratio for rows in solvency], is_total=True)


def _plus(row: Row, amount: float) -> Row:
    value = None if row["value"] is None else row["value"] + amount
    return row | {"value": value, "note": ""}


def balance_sheet_exhibit(figures: Figures) -> Exhibit:
    """The report's balance sheet, with each sector of the assets."""
    lines = [
        Line([entry.label, *map(figures.written, entry.rows)], entry.rows, entry.is_total) for entry in entries(figures)
    ]
    is_solvency = bool(by_method(figures))
    headings = ["", *column_headings(figures)] if is_solvency else []
    return Exhibit("Balance sheet", headings, lines, _meaning(figures) if is_solvency else "", Place.REPORT, rank=-9)


def solvency_exhibit(figures: Figures) -> Exhibit:
    """The terminal's balance sheet, with standard errors."""
    shown = [entry for entry in entries(figures) if not entry.is_detail]
    lines = [Line([entry.label, *map(figures.with_error, entry.rows)], entry.rows, entry.is_total) for entry in shown]
    return Exhibit("Solvency", ["", *column_headings(figures)], lines, _meaning(figures), rank=-9)


def _meaning(figures: Figures) -> str:
    """The trade's terms on the balance sheet, each defined."""
    solvency = by_method(figures)
    level = solvency[SIMULATION].scr["level"] if SIMULATION in solvency else SOLVENCY_II_LEVEL
    odds = one_in(level)
    if len(solvency) > 1 and level != SOLVENCY_II_LEVEL:
        odds += f" in this simulation, and of {one_in(SOLVENCY_II_LEVEL)} by the standard formula"
    return (
        "Technical provisions are the best estimate plus the risk margin, which is the cost of holding capital until "
        "the liabilities have run off. Own funds are the assets less those provisions. The solvency capital "
        f"requirement (SCR) is the one-year loss that is exceeded with a chance of {odds}."
    )
