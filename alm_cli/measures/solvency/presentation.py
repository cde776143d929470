"""How its figures are named, and shown in the terminal and on the page."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from alm_cli.formatting import share, short_amount
from alm_cli.measures.presentation import (
    COLOURS,
    MOST_SEGMENTS_SHOWN,
    Chart,
    Figures,
    Headline,
    Line,
    Presentation,
    Tables,
    numbers,
    of_base,
)

_MOST_RISKS_SHOWN = 5


def _lines(figures: Figures) -> Iterator[Line]:
    if ratios := figures.find("solvency_ratio"):
        yield Line(["Solvency", "risk margin", "own funds", "requirement", "ratio"], rank=-2, table="solvency")
    for ratio in ratios:
        names = "risk_margin", "own_funds", "capital_requirement"
        rows = [figures.find(name, method=ratio["method"], segment="total")[0] for name in names]
        cells = [f"  {ratio['method'].replace('_', ' ')}", *map(figures.money, rows), figures.ratio(ratio)]
        yield Line(cells, [rows[0], ratio], -2, "solvency")
    alone = sorted(figures.find("standalone_requirement"), key=lambda row: -(row["value"] or 0))[:_MOST_RISKS_SHOWN]
    if alone:
        yield Line(["Largest risks", "alone", "contribution", "in a bad year"], rank=-1, table="risks")
    for row in alone:
        (contribution,) = figures.find("capital_requirement", method="simulation", segment=row["segment"])
        moves = [
            share(move["value"], "+", decimals=1)
            for move in figures.find("typical_move", segment=row["segment"])
            if move["value"] is not None
        ]
        yield Line(
            [f"  {row['segment']}", figures.money(row), figures.money(contribution), "".join(moves)],
            rank=-1,
            table="risks",
        )


def _by_risk(axes: Any, tables: Tables) -> str:
    rows = [row for row in of_base(tables("summary")) if row["method"] == "simulation" and row["value"] is not None]
    alone = sorted((row for row in rows if row["measure"] == "standalone_requirement"), key=lambda row: row["value"])
    if not (alone := alone[-MOST_SEGMENTS_SHOWN:]):
        return ""
    shares = {row["segment"]: row["value"] for row in rows if row["measure"] == "capital_requirement"}
    places = np.arange(len(alone))
    axes.barh(places + 0.2, numbers(alone, "value"), 0.4, color="#b9c6d6", label="alone")
    axes.barh(places - 0.2, [shares[row["segment"]] for row in alone], 0.4, color=COLOURS[0], label="contribution")
    axes.set_yticks(places, [row["segment"][:14] for row in alone], fontsize=8)
    axes.figure.subplots_adjust(left=0.2)
    axes.xaxis.set_major_formatter(short_amount)
    axes.legend(loc="lower right")
    return "Capital by risk: what each would need alone, and its share of the whole."


PRESENTATION = Presentation(
    _lines,
    [
        Headline("solvency_ratio", "Own funds over the capital requirement.", is_share=True, weight=9),
        Headline("own_funds", "The assets, less the central estimate and the risk margin."),
        Headline("capital_requirement", "How much of the surplus could go in a bad year."),
    ],
    charts=[Chart(_by_risk, -1)],
)
