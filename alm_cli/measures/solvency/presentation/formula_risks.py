"""The charges behind the standard formula's SCR."""

from collections.abc import Iterator, Sequence

from alm_cli.measures.solvency.presentation.methods import by_method
from alm_cli.measures.solvency.presentation.simulated_risks import MOST_RISKS_LISTED
from alm_cli.measures.solvency.standard_formula.scr import STANDARD_FORMULA
from alm_cli.presentation.exhibits import Exhibit, Line, Place, Row
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.vocabulary import in_words

_NAMES = {
    "interest": "interest rates",
    "spread": "credit spreads",
    "expense": "life expenses",
    "lapse": "life lapses",
    "catastrophe": "life catastrophe",
    "market": "market risk",
    "life": "life underwriting",
    "non_life": "non-life underwriting",
    "health": "health underwriting",
    "default": "counterparty default",
    "basic": "basic SCR",
    "operational": "operational risk",
    "tax_adjustment": "less deferred tax",
    "total": "SCR",
}
_SUB_MODULES = {
    "market": ("interest", "equity", "property", "spread", "concentration", "currency"),
    "life": ("mortality", "longevity", "expense", "lapse", "catastrophe"),
}
_MODULES = ("market", "life", "non_life", "default", "health")
_NOT_RISKS = ("total", "basic", "tax_adjustment", *_SUB_MODULES)


def charge_name(charge: Row) -> str:
    """The trade's name for a row of the standard formula."""
    return _NAMES.get(charge["segment"], in_words(charge["segment"]))


def single_charges(figures: Figures) -> list[Row]:
    """The charges that are not themselves made of others, largest first."""
    charges = [row for segment, row in _charges(figures).items() if segment not in _NOT_RISKS]
    return sorted(charges, key=lambda row: -row["value"])


def largest_charges(figures: Figures) -> Exhibit:
    """The few largest charges, and the lines that bring them to the SCR."""
    charges = _charges(figures)
    singles = single_charges(figures)
    listed = singles[:MOST_RISKS_LISTED]
    lines = [_line(figures, charge) for charge in listed]

    if listed:
        others = sum(charge["value"] for charge in singles[MOST_RISKS_LISTED:])
        if others:
            lines.append(Line(["other risks", figures.amount(others)]))
        tax = [charges["tax_adjustment"]] if "tax_adjustment" in charges else []
        scr = by_method(figures)[STANDARD_FORMULA].scr
        lines += _diversification(figures, [*singles, *tax], scr)
        lines += [_line(figures, row) for row in tax]
        lines.append(Line(["SCR", figures.written(scr)], is_total=True))

    meaning = "Stand-alone capital is what a risk would need by itself."
    places = Place.TERMINAL | Place.FIRST_PAGE
    return Exhibit("Largest risks, by the standard formula", ["", "stand-alone"], lines, meaning, places, rank=-8)


def formula_in_full(figures: Figures) -> Exhibit:
    """Every charge: the modules come to the SCR in the last column, and their parts stand in the column before."""
    charges = _charges(figures)
    modules = [charges[module] for module in _MODULES if module in charges]
    lines: list[Line] = []
    for module in modules:
        parts = [charges[part] for part in _SUB_MODULES.get(module["segment"], ()) if part in charges]
        part_lines = [*(_line(figures, part) for part in parts), *_diversification(figures, parts, module)]
        lines += [line._replace(cells=[*line.cells, ""]) for line in part_lines]
        lines.append(_in_last_column(_line(figures, module)))

    closing: list[Line] = []
    if "basic" in charges:
        closing += _diversification(figures, modules, charges["basic"])
    for segment in "basic", "operational", "tax_adjustment", "total":
        if segment in charges:
            closing.append(_line(figures, charges[segment], is_total=segment in ("basic", "total")))
    lines += map(_in_last_column, closing)

    headings = ["", "within a module", "total"]
    meaning = "This is not a regulatory return."
    return Exhibit("SCR by the standard formula", headings, lines, meaning, Place.REPORT, rank=-6)


def _charges(figures: Figures) -> dict[str, Row]:
    """The standard formula's rows that are not nil, by segment."""
    rows = figures.find("capital_requirement", method=STANDARD_FORMULA, scenario="")
    return {row["segment"]: row for row in rows if row["value"]}


def _line(figures: Figures, charge: Row, is_total: bool = False) -> Line:
    return Line([charge_name(charge), figures.written(charge)], [charge], is_total)


def _diversification(figures: Figures, parts: Sequence[Row], whole: Row) -> Iterator[Line]:
    """The line that brings several charges to their aggregate."""
    if len(parts) > 1:
        saving = sum(part["value"] for part in parts) - (whole["value"] or 0.0)
        yield Line(["diversification", figures.amount(-saving)])


def _in_last_column(line: Line) -> Line:
    label, amount = line.cells
    return line._replace(cells=[label, "", amount])
