"""The level at which one run's required assets overtake another's (Taylor 1990, section 6.4)."""

from collections.abc import Iterable
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.findings import Detail, Estimate, Figure, Finding, figure

_STANDARD_ERRORS_FOR_A_CLEAR_GAP = 3
"""Chance alone would give a gap of two standard errors at one of so many levels."""


class _Quantiles(NamedTuple):
    """A run's required assets at many levels."""

    levels: Vector
    required_assets: Vector
    std_errors: Vector


def overtaking_level(base_findings: Iterable[Finding], other_findings: Iterable[Finding]) -> list[Figure]:
    """The highest level at which the two runs' required assets clearly cross.

    The list is empty unless both runs have a total PAD. The standard error treats the runs as independent.
    """
    base = _total_quantiles(base_findings)
    other = _total_quantiles(other_findings)
    if base is None or other is None:
        return []

    levels, in_base, in_other = np.intersect1d(base.levels, other.levels, return_indices=True)
    gaps = other.required_assets[in_other] - base.required_assets[in_base]
    std_errors = np.hypot(base.std_errors[in_base], other.std_errors[in_other])
    rounding_error = 1e-9 * abs(base.required_assets).max()
    clear_rows = np.flatnonzero(abs(gaps) > _STANDARD_ERRORS_FOR_A_CLEAR_GAP * std_errors + rounding_error)

    sign_changes = np.flatnonzero(np.diff(np.sign(gaps[clear_rows])))
    if len(sign_changes) == 0:
        return [figure("overtaking_level", "", None, note=_why_no_crossing(levels[clear_rows], gaps[clear_rows]))]

    row_below = clear_rows[sign_changes[-1]]
    row_above = clear_rows[sign_changes[-1] + 1]
    between = slice(row_below, row_above + 1)
    crossing = _interpolate_crossing(levels[between], gaps[between], std_errors[between])
    note = f"Above this level, this run needs {'more' if gaps[row_above] > 0 else 'less'} than base."
    return [figure("overtaking_level", "", crossing, note=note)]


def _interpolate_crossing(levels: Vector, gaps: Vector, std_errors: Vector) -> Estimate:
    """The level at which the gap is zero, given that its first and last values have opposite signs.

    Quantiles are nearly straight against the levels' normal scores, so the interpolation is in those. The standard
    error is the gap's over the gap's slope, turned from a score into a level.
    """
    normal = NormalDist()
    scores = np.array([normal.inv_cdf(level) for level in levels])
    rising_gaps = np.maximum.accumulate(np.sign(gaps[-1]) * gaps)
    score = float(np.interp(0, rising_gaps, scores))

    gap_error = np.interp(score, scores, std_errors)
    score_range = scores[-1] - scores[0]
    gap_range = abs(gaps[-1] - gaps[0])
    std_error = normal.pdf(score) * gap_error * score_range / gap_range
    return Estimate(normal.cdf(score), float(std_error))


def _why_no_crossing(clear_levels: Vector, clear_gaps: Vector) -> str:
    if len(clear_levels) == 0:
        return "This run and base do not clearly differ."
    comparison = "more" if clear_gaps[0] > 0 else "less"
    return (
        f"This run clearly needs {comparison} than base at levels from {clear_levels[0]:g} to {clear_levels[-1]:g}. "
        "No crossing is clear, though there may be one beyond those."
    )


def _total_quantiles(findings: Iterable[Finding]) -> _Quantiles | None:
    """The run's table `distribution` for the method `total`, with blanks as zeros, or None if it has none."""
    for finding in findings:
        if isinstance(finding, Detail) and finding.table == "distribution" and finding.columns["method"][0] == "total":
            columns = [finding.columns[name] for name in ("level", "required_assets", "std_error")]
            return _Quantiles(*np.nan_to_num(columns))
    return None
