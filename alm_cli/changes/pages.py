"""The pages of `explain` and `history`."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import partial
from itertools import groupby
from math import ceil
from typing import Any

import numpy as np

from alm_cli.changes.explain import Change, Explanation
from alm_cli.changes.history import ResultHistory
from alm_cli.formatting import Formatter
from alm_cli.presentation.charts import BLUE, GREEN, GREY, ORANGE, label_axis
from alm_cli.presentation.exhibits import Exhibit, Line, Row
from alm_cli.presentation.figures import Writer
from alm_cli.reporting.page.short_page import short_page
from alm_cli.reporting.wording import vocabulary, writer_for

_MEASURES_DRAWN = ("solvency_ratio", "own_funds", "capital_requirement")
_MOST_CHARTS = 8
_MOST_DATE_TICKS = 4
_ROUNDING = 1e-9

_DatedRows = Sequence[tuple[date, Row]]


def bridge_page(explanation: Explanation) -> bytes:
    """A waterfall chart for the main change and for each figure of solvency, and a table of every step."""
    changes = explanation.shown_changes
    writer = writer_for([change.old for change in changes], Formatter.rounded)
    drawn = [explanation.main_change, *(change for change in changes if change.old["measure"] in _MEASURES_DRAWN)]
    charts = [partial(_draw_waterfall, change, writer) for change in drawn]

    steps = list(dict.fromkeys(step for change in changes for step in change.steps))
    lines = []
    for change in changes:
        moves = [writer.change(change.old, change.steps[step]) if step in change.steps else "" for step in steps]
        label = writer.vocabulary.label(change.old)
        lines.append(Line([label, writer.written(change.old), *moves, writer.written(change.new)]))
    table = Exhibit("Step by step", ["", "old", *steps, "new"], lines)
    return short_page("What changed", [explanation.verdict, *explanation.warnings], charts, [table])


def _draw_waterfall(change: Change, writer: Writer, axes: Any) -> str:
    """Draws the old figure, each step from where the last one ended, and the new figure."""
    steps = {name: size for name, size in change.steps.items() if abs(size) > _ROUNDING * abs(change.old["value"])}
    heights = [change.old["value"], *steps.values(), change.new["value"]]
    bottoms = [0, *np.cumsum(heights[:-2]), 0]
    colours = [BLUE, *(GREEN if size > 0 else ORANGE for size in steps.values()), BLUE]
    places = range(len(heights))
    bars = axes.bar(places, heights, 0.7, bottom=bottoms, color=colours)

    moves = [writer.change(change.old, size).removesuffix(" points") for size in steps.values()]
    axes.bar_label(bars, [writer.written(change.old), *moves, writer.written(change.new)], fontsize=7.5)
    axes.use_sticky_edges = False
    axes.margins(y=0.08)
    step_names = [name.replace(" and ", ",\n") for name in steps]
    axes.set_xticks(places, ["old", *step_names, "new"], fontsize=7.5)
    label_axis(axes.yaxis, writer.vocabulary.unit(change.old["measure"]))
    return f"{writer.vocabulary.label(change.old)}."


def history_page(history: ResultHistory) -> bytes:
    """A chart and a table for each name, of its solvency ratios or else its weightiest figure."""
    headlines = vocabulary().headlines
    charts = []
    exhibits = []
    for name, results in groupby(history.results, key=lambda result: result.name):
        dated = [(result.day, row) for result in results for row in result.figures.headlines]
        dated = [(day, row) for day, row in dated if row["value"] is not None]
        writer = writer_for([row for _, row in dated], Formatter.rounded)
        measure = max((row["measure"] for _, row in dated), key=lambda measure: headlines[measure].weight)
        chosen = [(day, row) for day, row in dated if row["measure"] == measure]

        charts.append(partial(_draw_over_time, name, chosen))
        lines = [
            Line([day.isoformat(), writer.vocabulary.label(row), writer.written(row), writer.error(row)])
            for day, row in chosen
        ]
        exhibits.append(Exhibit(name, [], lines, text_columns=2))
    return short_page("History", [], charts[:_MOST_CHARTS], exhibits)


def _draw_over_time(name: str, dated_rows: _DatedRows, axes: Any) -> str:
    """Draws a line for each variant of one measure."""
    words = vocabulary()
    points_by_label = defaultdict(list)
    for day, row in dated_rows:
        points_by_label[words.label(row)].append((day, row["value"]))
    for label, points in points_by_label.items():
        axes.plot(*zip(*points, strict=True), marker="o", markersize=3, label=label)

    measure = dated_rows[0][1]["measure"]
    if measure == "solvency_ratio":
        axes.axhline(1, color=GREY, linewidth=0.8, linestyle="--")
    days = sorted({day for day, _ in dated_rows})
    ticks = days[:: ceil(len(days) / _MOST_DATE_TICKS)]
    axes.set_xticks(ticks, [day.isoformat() for day in ticks])
    axes.legend()
    label_axis(axes.yaxis, words.unit(measure))
    return f"{name}, by valuation date."
