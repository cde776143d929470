"""The report's charts."""

from functools import cache, partial
from typing import Any

import numpy as np

from alm_cli.measures.keys.kinds import MEASURES
from alm_cli.measures.scenarios.rate_fan_chart import draw_rate_fan
from alm_cli.presentation.charts import COLOURS, Chart, ChartData, column_of, label_axis
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.vocabulary import key_of
from alm_cli.reporting.page.drawing import Picture, pictures
from alm_cli.reporting.results import Results
from alm_cli.reporting.tables import rows_of

MOST_RUNS = len(COLOURS)
_LONGEST_NAME = 14


def report_charts(results: Results, base: Figures) -> list[Picture]:
    """Each measure's charts that have data, and then one that compares the runs."""
    charts = [chart for kind in MEASURES for chart in kind.presentation.charts]
    charts.append(Chart(draw_rate_fan, rank=10))
    charts.sort(key=lambda chart: chart.rank)
    charts.append(Chart(_draw_runs))
    data = ChartData(base, cache(partial(rows_of, results)))
    return pictures(partial(_draw, chart, data) for chart in charts)


def _draw(chart: Chart, data: ChartData, axes: Any) -> str:
    return chart.draw(axes, data)


def _draw_runs(axes: Any, data: ChartData) -> str:
    """Draws the weightiest headline figure at its highest level in each run, with two standard errors."""
    summary = data.rows("summary")
    runs = list(dict.fromkeys(row["run"] for row in summary))[:MOST_RUNS]
    if len(runs) < 2:
        return ""
    vocabulary = data.base.vocabulary
    chosen = max(data.base.headlines, key=lambda row: (vocabulary.headlines[row["measure"]].weight, row["level"] or 0))
    same_figure = [row for row in summary if key_of(row) == key_of(chosen)]
    rows = [row for row in same_figure if row["run"] in runs and row["value"] is not None]

    places = range(len(rows))
    error_bars = 2 * np.nan_to_num(column_of(rows, "std_error"))
    axes.bar(places, column_of(rows, "value"), 0.6, yerr=error_bars, color=COLOURS)
    axes.set_xticks(places, [row["run"][:_LONGEST_NAME] for row in rows], fontsize=8)
    label_axis(axes.yaxis, vocabulary.unit(chosen["measure"]))
    return f"{vocabulary.label(chosen)}, in each run."
