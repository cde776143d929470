"""The page's chart of the simulated one-year rate."""

from typing import Any

from alm_cli.formatting import percent
from alm_cli.presentation.charts import BLUE, ChartData, column_of, label_axis
from alm_cli.presentation.vocabulary import Unit


def draw_rate_fan(axes: Any, data: ChartData) -> str:
    """Draws bands between opposite quantiles, around the median. Gives the caption, or nothing if there are no data."""
    rows = data.base_rows("rate_fan")
    if not rows:
        return ""
    levels = sorted({row["level"] for row in rows})
    times = column_of(rows, "time").reshape(len(levels), -1)[0]
    rates = column_of(rows, "rate").reshape(len(levels), -1)

    median = len(levels) // 2
    for lower in range(median):
        upper = -1 - lower
        label = f"{percent(levels[lower])} to {percent(levels[upper])}"
        opacity = 0.1 * (lower + 1)
        axes.fill_between(times, rates[lower], rates[upper], color=BLUE, alpha=opacity, lw=0, label=label)
    axes.plot(times, rates[median], color=BLUE, label="median")

    axes.set(xlabel="years ahead")
    label_axis(axes.yaxis, Unit.SHARE)
    axes.set_ymargin(0.22)
    axes.legend(loc="upper left", ncols=2)
    return "The one-year rate on simulated paths."
