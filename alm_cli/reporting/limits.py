"""Checking a run's figures against the limits that its spec states."""

from collections.abc import Iterator, Sequence

import numpy as np

from alm_cli.errors import suggest
from alm_cli.findings import Detail, Figure, Finding, figure
from alm_cli.job.limits import LimitSpec
from alm_cli.presentation.vocabulary import KEY_COLUMNS, in_words
from alm_cli.reporting.wording import vocabulary

_ROUNDING = 1e-12


def check_limits(limits: Sequence[LimitSpec], findings: Sequence[Finding]) -> Iterator[Detail]:
    """A row of the table `limits` for each bound and each figure that it applies to."""
    figures = [finding for finding in findings if isinstance(finding, Figure)]
    (assets,) = (row.value or 0.0 for row in figures if (row.measure, row.segment) == ("market_value", "assets"))
    for limit in limits:
        limited = _limited_figures(limit, figures)
        for side, bound in ("at_most", limit.at_most), ("at_least", limit.at_least):
            if bound is None:
                continue
            for row in limited:
                yield _check(row, side, assets if bound == "assets" else bound)


def _limited_figures(limit: LimitSpec, figures: list[Figure]) -> list[Figure]:
    """The figures that a limit describes or, if there are none, an empty figure whose note says why."""
    totals = [row for row in figures if row.measure == limit.measure and row.segment == "total"]
    matching = totals if totals and not limit.segment else figures
    for column in KEY_COLUMNS:
        wanted = getattr(limit, column)
        if wanted is None:
            continue
        choices = dict.fromkeys(str(getattr(row, column)) for row in matching)
        matching = [row for row in matching if getattr(row, column) == wanted]
        if not matching:
            return [_absent_figure(limit, f'no figure has the {column} "{wanted}". {suggest(str(wanted), choices)}')]
    return matching


def _absent_figure(limit: LimitSpec, why: str) -> Figure:
    segment = limit.segment or "total"
    scenario = limit.scenario or ""
    return figure(
        limit.measure, limit.method or "", None, segment=segment, scenario=scenario, level=limit.level, note=why
    )


def _check(row: Figure, side: str, bound: float) -> Detail:
    """A row of the table of limits."""
    texts = {"measure": row.measure, "method": row.method, "segment": row.segment, "scenario": row.scenario}
    numbers = {"level": row.level, "value": row.value, "std_error": row.std_error, "limit": bound}
    return Detail(
        "limits",
        {
            **{column: [text] for column, text in texts.items()},
            "side": [side],
            **{column: np.array([number], float) for column, number in numbers.items()},
            "breach": [_breach(row, side, bound)],
        },
    )


def _breach(row: Figure, side: str, bound: float) -> str:
    """The breach in words, or nothing. A figure that is empty has not been shown to be within its limit."""
    label = vocabulary().label(vars(row))
    if row.value is None:
        return f"{label} cannot be checked: {row.note}"
    excess = row.value - bound if side == "at_most" else bound - row.value
    if not excess > _ROUNDING * abs(bound):
        return ""
    style = ".2%" if row.measure == "solvency_ratio" else ",.10g"
    breach = f"{label} is {row.value:{style}}, and must be {in_words(side)} {bound:{style}}."
    if excess < 2 * (row.std_error or 0):
        breach += " The excess is within two standard errors."
    return breach
