"""The methods by which a run has solvency figures, and which of them the verdict quotes."""

from math import inf
from typing import NamedTuple

from alm_cli.formatting import percent
from alm_cli.measures.solvency.by_risk import SIMULATION
from alm_cli.measures.solvency.standard_formula.scr import STANDARD_FORMULA
from alm_cli.presentation.exhibits import Row
from alm_cli.presentation.exposures import note_without_exposures
from alm_cli.presentation.figures import Figures

SOLVENCY_II_LEVEL = 0.995


class SolvencyRows(NamedTuple):
    """The whole insurer's rows under one method."""

    risk_margin: Row
    own_funds: Row
    scr: Row
    ratio: Row

    @property
    def free_capital(self) -> float:
        """Own funds less the SCR."""
        return float((self.own_funds["value"] or 0) - (self.scr["value"] or 0))


def by_method(figures: Figures) -> dict[str, SolvencyRows]:
    """The rows of each method that the run used."""
    measures = ("risk_margin", "own_funds", "capital_requirement", "solvency_ratio")
    methods = [ratio["method"] for ratio in figures.find("solvency_ratio")]
    return {
        method: SolvencyRows(
            *(figures.one(measure, method=method, segment="total", scenario="") for measure in measures)
        )
        for method in methods
    }


def weakest_method(figures: Figures) -> str | None:
    """The method with the lowest ratio, or None if the run has no solvency figures.

    A larger SCR flatters a negative ratio. So if own funds are negative, the weakest has the greatest shortfall.
    """
    solvency = by_method(figures)
    if not solvency:
        return None
    ratios = {method: inf if rows.ratio["value"] is None else rows.ratio["value"] for method, rows in solvency.items()}
    if min(ratios.values()) < 0:
        return min(solvency, key=lambda method: solvency[method].free_capital)
    return min(ratios, key=ratios.__getitem__)


def by_method_in_words(rows: SolvencyRows) -> str:
    """How the SCR was found, with its level if that is not Solvency II's."""
    level = rows.scr["level"]
    if rows.scr["method"] == STANDARD_FORMULA:
        return "by the standard formula"
    return "by simulation" if level == SOLVENCY_II_LEVEL else f"by simulation at {percent(level)}"


def method_remark(figures: Figures, row: Row) -> str:
    """Opens the note of a figure with its method, where two methods stand side by side."""
    has_note = bool(note_without_exposures(row["note"]))
    if not (has_note and row["segment"] == "total" and len(figures.find("solvency_ratio")) > 1):
        return ""
    return "By simulation:" if row["method"] == SIMULATION else "By the standard formula:"


def one_in(level: float) -> str:
    """A confidence level as odds, such as "1 in 200"."""
    return f"1 in {1 / (1 - level):,.6g}"
