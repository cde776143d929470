"""The page's tables, from the balance sheet to each kind of liability."""

from collections.abc import Iterator

from alm_cli.formatting import share
from alm_cli.measures.keys.kinds import MEASURES
from alm_cli.measures.presentation import Figures, Row
from alm_cli.reporting.amounts import Amounts
from alm_cli.reporting.headlines import label
from alm_cli.reporting.page.layout import Table

_MOST_ROWS, _MOST_RISKS = 30, 5
_WORDS = {"liabilities": "claims and deaths", "spread_income": "less what spreads earn", "basic": "basic requirement"}
_MODULES = ("market", "life", "non life", "default", "health", "basic requirement", "total")


def _words(name: str) -> str:
    return _WORDS.get(name, name.replace("_", " "))


def _move_in_words(move: Row) -> str:
    """The size of a risk's move, and then the first sentence of its note, which says what moves."""
    sentence = move["note"].split(". ")[0]
    what_moves = sentence[:1].lower() + sentence[1:].rstrip(".")
    return f"{share(move['value'], '+', decimals=1)}: {what_moves}"


def largest_risks(figures: Figures, amounts: Amounts) -> Table:
    """By simulation if there was one; else the standard formula's parts, or the target capital's contributions."""
    if alone := figures.find("standalone_requirement"):
        rows = []
        for row in sorted(alone, key=lambda row: -(row["value"] or 0))[:_MOST_RISKS]:
            moves = [m for m in figures.find("typical_move", segment=row["segment"]) if m["value"] is not None]
            move = "".join(map(_move_in_words, moves))
            rows.append([_words(row["segment"]), move, amounts.shown(row)])
        return Table("Largest risks", ["", "In a typical bad year", "Capital for it alone"], rows, words=2)
    groups = ("total", "market", "life", "basic", "tax_adjustment")
    parts = [row for row in figures.find("capital_requirement") if row["segment"] not in groups and row["value"]]
    rows = [[_words(r["segment"]), amounts.shown(r)] for r in sorted(parts, key=lambda r: -r["value"])[:_MOST_RISKS]]
    return Table("Largest risks", ["", "Capital for it alone"], rows)


def sections(figures: Figures, summary: list[Row], amounts: Amounts) -> Iterator[Table]:
    yield _balance_sheet(figures, amounts)
    yield _simulated_capital(figures, amounts)
    formula = figures.find("capital_requirement", method="standard_formula")
    rows = [[_words(row["segment"]), amounts.shown(row)] for row in [*formula[1:], *formula[:1]] if row["value"]]
    note = "Each line in bold joins those above it, allowing for diversification. This is not a regulatory return."
    yield Table("Capital by the standard formula", [], rows, note, _MODULES)
    stresses = [
        [
            row["scenario"],
            *(
                amounts.formatter.amount(
                    figures.find("surplus_change", segment=side, scenario=row["scenario"])[0]["value"], sign="+"
                )
                for side in ("assets", "liabilities", "surplus")
            ),
        ]
        for row in figures.find("surplus_change", segment="surplus")
    ]
    yield Table("Stresses", ["Effect on the surplus", "Through assets", "Through liabilities", "In all"], stresses)
    yield _liabilities(figures, amounts)
    for kind in MEASURES:
        for title, shows in kind.presentation.page_tables.items():
            yield Table(
                title, [], [[label(row).replace("_", " "), amounts.shown(row)] for row in summary if shows(row)]
            )


def _balance_sheet(figures: Figures, amounts: Amounts) -> Table:
    """A column for each method of solvency."""
    (held,) = figures.find("market_value", segment="assets")
    (owed,) = figures.find("central_estimate", method="risk_free", segment="total")
    methods = [row["method"] for row in figures.find("own_funds")]
    common = {
        "Assets": held["value"],
        "Central estimate of the liabilities": owed["value"],
        "Surplus": held["value"] - owed["value"],
    }
    rows = [[name, *[amounts.formatter.amount(value)] * max(len(methods), 1)] for name, value in common.items()]
    for name in ("risk_margin", "own_funds", "capital_requirement", "solvency_ratio") if methods else ():
        cells = (amounts.shown(figures.find(name, method=method, segment="total")[0]) for method in methods)
        rows.append([_words(name).capitalize(), *cells])
    headings = ["", *(_words(method).capitalize() for method in methods)] if len(methods) > 1 else []
    return Table("Balance sheet", headings, rows, totals=("Surplus", "Own funds", "Solvency ratio"))


def _simulated_capital(figures: Figures, amounts: Amounts) -> Table:
    shares = figures.find("capital_requirement", method="simulation")
    alone = {row["segment"]: row for row in figures.find("standalone_requirement")}
    rows = []
    for row in sorted(shares[1:], key=lambda row: (row["segment"] not in alone, -(row["value"] or 0))):
        own = alone.get(row["segment"], row if row["segment"] == "spread_income" else None)
        rows.append([_words(row["segment"]), amounts.shown(own) if own else "", amounts.shown(row)])
    for saving in figures.find("capital_diversification"):
        rows.append(["diversification", amounts.shown(saving, -saving["value"]), ""])
        rows.append(["total", *[amounts.shown(shares[0])] * 2])
    return Table("Capital by risk", ["", "Alone", "Contribution"], rows, totals=("total",))


def _liabilities(figures: Figures, amounts: Amounts) -> Table:
    blocks = figures.find("central_estimate", method="risk_free")
    blocks = sorted(blocks[1:], key=lambda row: -abs(row["value"]))
    columns = {
        "Undiscounted": ("undiscounted_liability", ""),
        "Central estimate": ("central_estimate", "risk_free"),
        "Reinsurers' share": ("reinsurance_recoverable", "risk_free"),
        "Options' time value": ("time_value_of_options", ""),
        "Prediction error": ("prediction_error", "calibrated"),
        "Mack's error": ("prediction_error", "mack"),
        "Duration, years": ("macaulay_duration", ""),
    }
    found = {
        heading: {r["segment"]: r["value"] for r in figures.find(m, method=method)}
        for heading, (m, method) in columns.items()
    }
    found = {heading: values for heading, values in found.items() if values}

    def cell(heading: str, value: float | None) -> str:
        return "" if value is None else f"{value:.1f}" if "years" in heading else amounts.formatter.amount(value)

    rows = [
        [row["segment"], *(cell(h, values.get(row["segment"])) for h, values in found.items())]
        for row in blocks[:_MOST_ROWS]
    ]
    more = f"The other {len(blocks) - _MOST_ROWS:,} are in the summary table." if len(blocks) > _MOST_ROWS else ""
    return Table("Liabilities", ["", *found], rows, more)
