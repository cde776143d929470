"""The level at which one run's required assets overtake another's (Taylor 1990, section 6.4)."""

from collections.abc import Iterable
from statistics import NormalDist

import numpy as np

from alm_cli.arrays import Matrix
from alm_cli.findings import Detail, Estimate, Figure, Finding, figure

_CLEAR_ERRORS = 3  # Chance alone would pass two at one of so many levels.


def overtaking_level(base: Iterable[Finding], other: Iterable[Finding]) -> list[Figure]:
    """The highest level at which the two distributions clearly cross. Its error treats the runs as independent."""
    first, second = _distribution(base), _distribution(other)
    if first is None or second is None:
        return []
    levels, ours, theirs = np.intersect1d(first[0], second[0], return_indices=True)
    gap, error = second[1, theirs] - first[1, ours], np.hypot(first[2, ours], second[2, theirs])
    clear = np.flatnonzero(abs(gap) > _CLEAR_ERRORS * error + 1e-9 * abs(first[1]).max())
    if not len(turns := np.flatnonzero(np.diff(np.sign(gap[clear])))):
        which = "more" if len(clear) and gap[clear[0]] > 0 else "less"
        why = (
            f"This run clearly needs {which} than base at levels from {levels[clear[0]]:g} to {levels[clear[-1]]:g}. "
            "No crossing is clear, though there may be one beyond those."
            if len(clear)
            else "This run and base do not clearly differ."
        )
        return [figure("overtaking_level", "", None, note=why)]
    low, high = clear[turns[-1]], clear[turns[-1] + 1]
    span, rising = slice(low, high + 1), np.sign(gap[high])
    scores = np.array([NormalDist().inv_cdf(level) for level in levels[span]])
    score = float(np.interp(0, np.maximum.accumulate(rising * gap[span]), scores))
    spread = (
        NormalDist().pdf(score)
        * np.interp(score, scores, error[span])
        * (scores[-1] - scores[0])
        / abs(gap[high] - gap[low])
    )
    note = f"Above this level, this run needs {'more' if rising > 0 else 'less'} than base."
    return [figure("overtaking_level", "", Estimate(NormalDist().cdf(score), float(spread)), note=note)]


def _distribution(findings: Iterable[Finding]) -> Matrix | None:
    for finding in findings:
        if isinstance(finding, Detail) and finding.table == "distribution" and finding.columns["method"][0] == "total":
            return np.nan_to_num([finding.columns[name] for name in ("level", "required_assets", "std_error")])
    return None
