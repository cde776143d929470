"""How a back-test is shown, in the terminal and on its page."""

from functools import partial
from math import ceil
from typing import Any

from alm_cli.checks.backtest.backtest import Backtest
from alm_cli.checks.backtest.scoring import Trial
from alm_cli.formatting import percent, share, to_digits
from alm_cli.presentation.charts import BLUE, label_axis
from alm_cli.presentation.exhibits import Exhibit, Line
from alm_cli.presentation.vocabulary import Unit

_FEW_OUTCOMES = 12
_GAUGE_WIDTH = 20
_MOST_TICKS = 6


def trial_exhibit(trial: Trial) -> Exhibit:
    """A few outcomes are each shown in their forecast's range. Many are counted."""
    if len(trial.starts) > _FEW_OUTCOMES:
        return _levels_exhibit(trial)
    lines = []
    for start, outcome, percentile in zip(trial.starts, trial.outcomes, trial.percentiles, strict=True):
        cells = [start, to_digits(outcome, 4, whole_from=100), share(percentile, decimals=1), _gauge(percentile)]
        lines.append(Line(cells))
    return Exhibit(_title(trial), ["", "outcome", "percentile", ""], lines, trial.verdict.why)


def backtest_page(backtest: Backtest) -> bytes:
    """The content of backtest.html."""
    from alm_cli.reporting.page.short_page import short_page

    charts = [partial(_draw_percentiles, trial) for trial in backtest.trials]
    exhibits = [_levels_exhibit(trial) for trial in backtest.trials]
    return short_page("Back-test", [backtest.verdict, *backtest.warnings], charts, exhibits)


def _title(trial: Trial) -> str:
    return f"{trial.subject}: {trial.outcome}"


def _levels_exhibit(trial: Trial) -> Exhibit:
    lines = []
    for score in trial.levels():
        side = "above" if score.level > 0.5 else "below"
        count = f"{score.passed:,} ({share(score.share_passed, decimals=1)})"
        expected = share(score.share_expected, decimals=1)
        lines.append(Line([f"{side} {percent(score.level)}", count, expected, score.verdict]))
    return Exhibit(_title(trial), ["percentile", "outcomes", "should be", "verdict"], lines, trial.verdict.why)


def _gauge(percentile: float) -> str:
    """A percentile as a mark on a line from 0% to 100%."""
    before = round(percentile * _GAUGE_WIDTH)
    return f"|{'-' * before}o{'-' * (_GAUGE_WIDTH - before)}|"


def _draw_percentiles(trial: Trial, axes: Any) -> str:
    """Draws each outcome's percentile against the band from 5% to 95%."""
    places = range(len(trial.starts))
    marker_size = 5 if len(places) <= _FEW_OUTCOMES else 1.5
    axes.axhspan(0.05, 0.95, color="#e8eef5")
    axes.plot(places, trial.percentiles, "o", color=BLUE, markersize=marker_size, clip_on=False)
    between_ticks = ceil(len(places) / _MOST_TICKS)
    axes.set_xticks(places[::between_ticks], trial.starts[::between_ticks], fontsize=7.5)
    axes.set(ylim=(0, 1), ylabel="percentile")
    label_axis(axes.yaxis, Unit.SHARE)
    return f"{trial.subject}: where each outcome fell in its forecast. Nine in ten should lie in the band."
