"""The page's charts, as inline SVG."""

import io
import re
import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from alm_cli.measures.keys.kinds import MEASURES
from alm_cli.measures.presentation import COLOURS, Chart, Tables, numbers, short_amount
from alm_cli.measures.scenarios.rate_fan import draw_rate_fan
from alm_cli.reporting.headlines import headline_kinds, headlines, key_of, label, rows_of
from alm_cli.reporting.results import Results

MOST_RUNS = 6
_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "alm",
    "text.parse_math": False,
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "legend.fontsize": 8,
}


def charts(results: Results) -> Iterator[tuple[str, str]]:
    """The caption and picture of each chart that has data."""
    drawn = [Chart(draw_rate_fan, 10), *(chart for kind in MEASURES for chart in kind.presentation.charts)]
    for draw, _ in [*sorted(drawn, key=lambda chart: chart.rank), Chart(partial(_runs, results))]:
        with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")  # The browser's fonts draw the text.
            figure = Figure((5.2, 3.0))
            figure.subplots_adjust(0.13, 0.15, 0.95, 0.96)
            if caption := draw(figure.add_subplot(), partial(rows_of, results)):
                picture = io.StringIO()
                figure.savefig(picture, format="svg", metadata={"Date": None})
                svg = re.sub(r"<metadata>.*?</metadata>", "", picture.getvalue(), flags=re.S)
                yield caption, svg[svg.index("<svg") :]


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
    axes.yaxis.set_major_formatter(short_amount)
    return f"{label(chosen)}, in each run."
