"""Checking a run's figures against the limits that its spec states."""

from collections.abc import Iterator, Sequence

import numpy as np

from alm_cli.errors import suggest
from alm_cli.findings import Detail, Figure, Finding, figure
from alm_cli.job.limits import LimitSpec
from alm_cli.reporting.headlines import label

_KEYS = ("measure", "method", "segment", "scenario", "level")


def check_limits(limits: Sequence[LimitSpec], findings: Sequence[Finding]) -> Iterator[Detail]:
    """A figure that is empty, or was never produced, has not been shown to be within its limit."""
    figures = [finding for finding in findings if isinstance(finding, Figure)]
    for limit in limits:
        (assets,) = (f.value or 0.0 for f in figures if (f.measure, f.segment) == ("market_value", "assets"))
        totals = [f for f in figures if (f.measure, f.segment) == (limit.measure, "total") and not limit.segment]
        rows, missing = totals or figures, ""
        for key in (key for key in _KEYS if getattr(limit, key) is not None):
            known, wanted = dict.fromkeys(str(getattr(f, key)) for f in rows), getattr(limit, key)
            if not (rows := [f for f in rows if getattr(f, key) == wanted]):
                missing = f'no figure has the {key} "{wanted}". {suggest(str(wanted), known)}'
                break
        segment, scenario = limit.segment or "total", limit.scenario or ""
        stand_in = figure(
            limit.measure, limit.method or "", None, segment=segment, scenario=scenario, level=limit.level
        )
        for side, bound in ("at_most", limit.at_most), ("at_least", limit.at_least):
            for row in () if bound is None else rows or [stand_in]:
                yield _check(row, side, assets if isinstance(bound, str) else bound or 0.0, missing)


def _check(row: Figure, side: str, bound: float, missing: str) -> Detail:
    """A row of the table of limits, which says what the breach is if there is one."""
    breach = ""
    if row.value is None:
        breach = f"{label(vars(row))} cannot be checked: {missing or row.note}"
    elif (excess := (row.value - bound) * (1 if side == "at_most" else -1)) > 1e-12 * abs(bound):
        style = ".2%" if row.measure == "solvency_ratio" else ",.10g"
        breach = f"{label(vars(row))} is {row.value:{style}}, and must be {side.replace('_', ' ')} {bound:{style}}."
        if excess < 2 * (row.std_error or 0):
            breach += " The excess is within two standard errors."
    numbers = {"level": row.level, "value": row.value, "std_error": row.std_error, "limit": bound}
    return Detail(
        "limits",
        {key: [getattr(row, key)] for key in _KEYS[:-1]}
        | {"side": [side]}
        | {key: np.array([number], float) for key, number in numbers.items()}
        | {"breach": [breach]},
    )
