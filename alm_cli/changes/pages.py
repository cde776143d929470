"""The pages of `explain` and `history`."""

from datetime import date
from functools import partial
from itertools import groupby
from typing import Any

import numpy as np

from alm_cli.changes.explain import SURPLUS, Change, Explanation
from alm_cli.formatting import Sign
from alm_cli.measures.presentation import COLOURS, Row, numbers
from alm_cli.reporting.amounts import Amounts
from alm_cli.reporting.headlines import headline_kinds, key_of, label
from alm_cli.reporting.page.charts import set_scale
from alm_cli.reporting.page.layout import Table, short_page

_MOST_CHARTS = 8


def bridge_page(explanation: Explanation) -> bytes:
    changes, amounts = explanation.changes, Amounts.for_rows([change.old for change in explanation.changes])
    (surplus,) = (change for change in changes if change.old["measure"] == SURPLUS)
    cause, size = max(surplus.steps.items(), key=lambda step: abs(step[1]))
    lead = f"The surplus went from {amounts.shown(surplus.old)} to {amounts.shown(surplus.new)}."
    lead += f" The largest step is {cause}, at {amounts.formatter.amount(size, sign='+')}." if size else ""
    drawn = [
        surplus,
        *(c for c in changes if c.old["measure"] in ("solvency_ratio", "own_funds", "capital_requirement")),
    ]
    steps = list(dict.fromkeys(step for change in changes for step in change.steps))
    rows = [
        [
            label(c.old),
            amounts.shown(c.old),
            *(amounts.shown(c.old, c.steps[s], "+") if s in c.steps else "" for s in steps),
            amounts.shown(c.new),
        ]
        for c in changes
    ]
    charts = [partial(_bridge, change, amounts) for change in drawn]
    return short_page(
        "What changed", [lead, *explanation.notes], charts, [Table("Step by step", ["", "old", *steps, "new"], rows)]
    )


def _bridge(change: Change, amounts: Amounts, axes: Any) -> str:
    steps = {name: size for name, size in change.steps.items() if abs(size) > 1e-9 * abs(change.old["value"])}
    sizes = [change.old["value"], *steps.values(), change.new["value"]]
    colours = [COLOURS[0], *(COLOURS[2 if size > 0 else 1] for size in steps.values()), COLOURS[0]]
    bars = axes.bar(range(len(sizes)), sizes, 0.7, bottom=[0, *np.cumsum(sizes[:-2]), 0], color=colours)
    signs: list[Sign] = ["+" for _ in steps]
    signs = ["", *signs, ""]
    texts = [
        amounts.shown(change.old, size, sign).removesuffix(" points") for size, sign in zip(sizes, signs, strict=True)
    ]
    axes.bar_label(bars, texts, fontsize=7.5)
    axes.use_sticky_edges = False
    axes.margins(y=0.08)
    axes.set_xticks(range(len(sizes)), ["old", *(name.replace(" and ", ",\n") for name in steps), "new"], fontsize=7.5)
    set_scale(axes, change.old)
    return f"{label(change.old)}."


def history_page(rows: list[Row]) -> bytes:
    """For each name, its solvency ratios or else its weightiest figure."""
    charts, tables = [], []
    for name, group in groupby(rows, lambda row: row["name"]):
        own = [row for row in group if row["value"] is not None]
        measure = max((row["measure"] for row in own), key=lambda measure: headline_kinds()[measure].weight)
        chosen, amounts = [row for row in own if row["measure"] == measure], Amounts.for_rows(own)
        charts.append(partial(_over_time, name, chosen))
        cells = [[_day(row).isoformat(), label(row), amounts.shown(row), amounts.error(row)] for row in chosen]
        tables.append(Table(name, [], cells, words=2))
    return short_page("History", [], charts[:_MOST_CHARTS], tables)


def _day(row: Row) -> date:
    return date.fromisoformat(row["valuation_date"] or row["created"][:10])


def _over_time(name: str, rows: list[Row], axes: Any) -> str:
    for key in dict.fromkeys(map(key_of, rows)):
        own = [row for row in rows if key_of(row) == key]
        axes.plot([_day(row) for row in own], numbers(own, "value"), marker="o", markersize=3, label=label(own[0]))
    if rows[0]["measure"] == "solvency_ratio":
        axes.axhline(1, color=COLOURS[4], linewidth=0.8, linestyle="--")
    days = sorted(set(map(_day, rows)))
    marked = days[:: -(-len(days) // 4)]
    axes.set_xticks(marked, [day.isoformat() for day in marked])
    axes.legend()
    set_scale(axes, rows[0])
    return f"{name}, by valuation date."
