"""The page's charts, as inline SVG."""

from functools import cache, partial
from typing import Any

import numpy as np

from alm_cli.formatting import short_amount
from alm_cli.measures.keys.kinds import MEASURES
from alm_cli.measures.presentation import COLOURS, Chart, Row, Tables, in_percent, numbers
from alm_cli.measures.scenarios.rate_fan import draw_rate_fan
from alm_cli.reporting.headlines import headline_kinds, headlines, is_share, key_of, label, rows_of
from alm_cli.reporting.page.layout import Picture, drawn
from alm_cli.reporting.results import Results

MOST_RUNS = 6


def charts(results: Results) -> list[Picture]:
    """Each that has data."""
    known = [Chart(draw_rate_fan, 10), *(chart for kind in MEASURES for chart in kind.presentation.charts)]
    tables = cache(partial(rows_of, results))
    ordered = [*sorted(known, key=lambda chart: chart.rank), Chart(partial(_runs, results))]
    return list(filter(None, (drawn(partial(_with_tables, chart, tables)) for chart in ordered)))


def _with_tables(chart: Chart, tables: Tables, axes: Any) -> str:
    return chart.draw(axes, tables)


def _runs(results: Results, axes: Any, _: Tables) -> str:
    """The weightiest headline figure, at its highest level, with two standard errors."""
    rows, runs = headlines(results, run=None), list(results.manifest["paths"])[:MOST_RUNS]
    if len(runs) < 2:
        return ""
    known = headline_kinds()
    chosen = max(headlines(results), key=lambda row: (known[row["measure"]].weight, row["level"] or 0))
    found = [row for row in rows if key_of(row) == key_of(chosen) and row["run"] in runs and row["value"] is not None]
    errors = 2 * np.nan_to_num(numbers(found, "std_error"))
    axes.bar(range(len(found)), numbers(found, "value"), 0.6, yerr=errors, color=COLOURS)
    axes.set_xticks(range(len(found)), [row["run"][:14] for row in found], fontsize=8)
    set_scale(axes, chosen)
    return f"{label(chosen)}, in each run."


def set_scale(axes: Any, row: Row) -> None:
    """Labels the vertical axis for this row's kind of figure."""
    if is_share(row["measure"]):
        in_percent(axes.yaxis)
    else:
        axes.yaxis.set_major_formatter(short_amount)
