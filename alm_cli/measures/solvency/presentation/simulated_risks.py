"""The risks behind the simulated SCR."""

from typing import Any, NamedTuple

import numpy as np

from alm_cli.measures.solvency.by_risk import SIMULATION
from alm_cli.measures.solvency.presentation.methods import by_method, one_in
from alm_cli.presentation.charts import BLUE, ChartData, label_axis
from alm_cli.presentation.exhibits import Exhibit, Line, Place, Row
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.risk_names import move_in_words, risk_name
from alm_cli.presentation.vocabulary import Unit

MOST_RISKS_LISTED = 5
_MOST_RISKS_DRAWN = 12
_LONGEST_NAME_DRAWN = 26
_PALE_BLUE = "#b9c6d6"


class RiskFigures(NamedTuple):
    """One simulated risk's figures."""

    name: str
    stand_alone: Row
    contribution: Row


def simulated_risks(figures: Figures) -> list[RiskFigures]:
    """The simulated risks, with the largest stand-alone capital first."""
    risks = []
    for stand_alone in figures.find("standalone_requirement"):
        segment = stand_alone["segment"]
        contribution = figures.one("capital_requirement", method=SIMULATION, segment=segment)
        risks.append(RiskFigures(risk_name(figures, segment), stand_alone, contribution))
    return sorted(risks, key=lambda risk: -_value(risk.stand_alone))


def largest_risks(figures: Figures) -> Exhibit:
    """The few largest risks with their moves, and the lines that bring each column to the SCR."""
    scr = by_method(figures)[SIMULATION].scr
    odds = one_in(scr["level"])
    listed = simulated_risks(figures)[:MOST_RISKS_LISTED]
    lines = [Line([risk.name, _move(figures, risk), *_amounts(figures, risk)]) for risk in listed]

    if listed:
        diversification = _value(figures.one("capital_diversification"))
        other_stand_alone = _value(scr) + diversification - sum(_value(risk.stand_alone) for risk in listed)
        other_contributions = _value(scr) - sum(_value(risk.contribution) for risk in listed)
        others = [figures.amount(other_stand_alone), figures.amount(other_contributions)]
        if set(others) != {figures.amount(0.0)}:
            lines.append(Line(["others", "", *others]))
        lines.append(Line(["diversification", "", figures.amount(-diversification), ""]))
        lines.append(Line(["SCR", "", figures.written(scr), figures.written(scr)], is_total=True))

    meaning = (
        "Stand-alone capital is what a risk would need by itself. Its contribution is its share of the SCR. Its move "
        f"is what it does, on average, in the year of the whole {odds} loss. Others are any smaller risks and risks "
        "acting together, less the spreads that the bonds earn in that year."
    )
    headings = ["", f"move at {odds}", "stand-alone", "contribution"]
    places = Place.TERMINAL | Place.FIRST_PAGE
    return Exhibit("Largest risks, by simulation", headings, lines, meaning, places, rank=-8, text_columns=2)


def simulated_in_full(figures: Figures) -> Exhibit:
    """Every risk and every other part of the simulated SCR."""
    risks = simulated_risks(figures)
    lines = [Line([risk.name, *_amounts(figures, risk)]) for risk in risks]

    for income in figures.find("capital_requirement", method=SIMULATION, segment="spread_income"):
        # The income is the same on every path, so it counts in full in both columns.
        lines.append(Line([risk_name(figures, "spread_income"), figures.written(income), figures.written(income)]))
    for interaction in figures.find("capital_requirement", method=SIMULATION, segment="interaction"):
        lines.append(Line([risk_name(figures, "interaction"), "", figures.written(interaction)]))
    for diversification in figures.find("capital_diversification"):
        scr = figures.written(by_method(figures)[SIMULATION].scr)
        lines.append(Line(["diversification", figures.amount(-_value(diversification)), ""]))
        lines.append(Line(["SCR", scr, scr], is_total=True))

    return Exhibit("SCR by simulation", ["", "stand-alone", "contribution"], lines, places=Place.REPORT, rank=-7)


def draw_risks(axes: Any, data: ChartData) -> str:
    """Draws each risk's stand-alone capital beside its contribution, with the largest at the top."""
    risks = simulated_risks(data.base)[:_MOST_RISKS_DRAWN][::-1]
    if not risks:
        return ""
    places = np.arange(len(risks))
    axes.barh(places + 0.2, [_value(risk.stand_alone) for risk in risks], 0.4, color=_PALE_BLUE, label="stand-alone")
    axes.barh(places - 0.2, [_value(risk.contribution) for risk in risks], 0.4, color=BLUE, label="contribution")
    axes.set_yticks(places, [risk.name[:_LONGEST_NAME_DRAWN] for risk in risks], fontsize=8)
    axes.figure.subplots_adjust(left=0.32)
    label_axis(axes.xaxis, Unit.AMOUNT)
    axes.legend(loc="lower right")
    return "The simulated SCR by risk: what each would need by itself, and its share of the whole."


def _amounts(figures: Figures, risk: RiskFigures) -> list[str]:
    return [figures.written(risk.stand_alone), figures.written(risk.contribution)]


def _move(figures: Figures, risk: RiskFigures) -> str:
    moves = figures.find("typical_move", segment=risk.stand_alone["segment"])
    if not moves or moves[0]["value"] is None:
        return ""
    return move_in_words(figures, moves[0], _value(risk.contribution))


def _value(row: Row) -> float:
    return float(row["value"] or 0.0)
