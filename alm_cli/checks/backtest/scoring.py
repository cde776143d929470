"""Judging a model by where outcomes fell in its forecasts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import betainc

from alm_cli.arrays import Vector

FAILED = "failed"
DOUBTFUL = "doubtful"
HELD = "held"
UNKNOWN = "too little data"

_LEVELS = (0.005, 0.05, 0.25, 0.75, 0.95, 0.995)
_FAILING_P_VALUE = 0.01
"""The p-value below which a level has failed. It is small because six levels are tested."""
_DOUBTFUL_P_VALUE = 0.15
_FEWEST_EXPECTED_EXCEEDANCES = 1
_FEWEST_TRIALS_TO_COUNT = 10


class LevelScore(NamedTuple):
    """A row of the table `levels`: how often one level of the forecasts was exceeded."""

    subject: str
    level: float
    trials: int
    independent_trials: float
    passed: int
    """The number of outcomes that exceeded the level: above a high one, or below a low one."""
    share_passed: float
    share_expected: float
    p_value: float
    verdict: str


class TrialVerdict(NamedTuple):
    """A verdict in a word, and in a sentence."""

    word: str
    why: str


@dataclass(frozen=True, eq=False)
class Trial:
    """The outcomes of one triangle or series, each placed in the forecast that was made for it."""

    subject: str
    outcome: str
    """What an outcome is, in words."""
    starts: Sequence[str]
    outcomes: Vector
    percentiles: Vector
    """The share of each forecast that lay below its outcome."""
    independent_trials: float
    """The number of separate trials that the outcomes count as, since they overlap."""

    def levels(self) -> Iterator[LevelScore]:
        """A one-sided binomial test of each level, on the independent trials.

        With n such trials, k exceedances and an expected share p, the p-value is P(Binomial(n, p) >= k). That is the
        regularised incomplete beta function I_p(k, n - k + 1), which serves for fractional n and k too.
        """
        for level in _LEVELS:
            expected_share = round(min(level, 1 - level), 6)
            is_beyond = self.percentiles < level if level < 0.5 else self.percentiles > level
            exceedances = int(is_beyond.sum())
            share = exceedances / len(self.percentiles)
            independent_exceedances = share * self.independent_trials
            p_value = 1.0
            if exceedances:
                others = self.independent_trials - independent_exceedances
                p_value = float(betainc(independent_exceedances, others + 1, expected_share))
            yield LevelScore(
                subject=self.subject,
                level=level,
                trials=len(self.percentiles),
                independent_trials=self.independent_trials,
                passed=exceedances,
                share_passed=share,
                share_expected=expected_share,
                p_value=p_value,
                verdict=self._level_verdict(share, expected_share, p_value),
            )

    def _level_verdict(self, share: float, expected_share: float, p_value: float) -> str:
        if p_value < _FAILING_P_VALUE:
            return FAILED
        can_count = self.independent_trials >= _FEWEST_TRIALS_TO_COUNT
        if can_count and p_value < _DOUBTFUL_P_VALUE and share > 2 * expected_share:
            return DOUBTFUL
        expected_exceedances = expected_share * self.independent_trials
        return HELD if expected_exceedances >= _FEWEST_EXPECTED_EXCEEDANCES else UNKNOWN

    @cached_property
    def verdict(self) -> TrialVerdict:
        """The verdict of the worst level or, where the trials are too few to count, of the most extreme outcome."""
        scores = sorted(self.levels(), key=lambda score: score.p_value)
        failed = [score for score in scores if score.verdict == FAILED]
        if failed:
            return TrialVerdict(FAILED, f"The model would not have held. {self._exceedance(failed[0])}.")
        doubtful = [score for score in scores if score.verdict == DOUBTFUL]
        if doubtful:
            why = f"The model is in doubt. {self._exceedance(doubtful[0])}, though on so few trials it may be chance."
            return TrialVerdict(DOUBTFUL, why)
        return self._ruled_out() or self._held_so_far(scores)

    @property
    def _basis(self) -> str:
        return f"{len(self.percentiles):,} outcomes, which overlap and count as about {self.independent_trials:.0f}"

    def _exceedance(self, score: LevelScore) -> str:
        how = "was exceeded by" if score.level > 0.5 else "lay above"
        return (
            f"Its {100 * score.level:g}% point {how} {score.share_passed:.1%} of {self._basis}. "
            f"That should be {score.share_expected:.1%}"
        )

    def _ruled_out(self) -> TrialVerdict | None:
        """A failure by one extreme outcome. Bonferroni's bound on its p-value holds however the trials overlap."""
        tail_probabilities = np.minimum(self.percentiles, 1 - self.percentiles)
        worst = int(np.argmin(tail_probabilities))
        p_value = 2 * len(tail_probabilities) * tail_probabilities[worst]
        if self.independent_trials >= _FEWEST_TRIALS_TO_COUNT or not p_value < _FAILING_P_VALUE:
            return None
        return TrialVerdict(
            FAILED,
            f"The model would not have held. The outcome at {self.starts[worst]} fell at "
            f"{self.percentiles[worst]:.2%} of its forecast, which all but ruled it out.",
        )

    def _held_so_far(self, scores: list[LevelScore]) -> TrialVerdict:
        """How far into the tails there are enough trials to say that the model held."""
        tails_held = [score.share_expected for score in scores if score.verdict == HELD]
        if not tails_held:
            span = f"{self.percentiles.min():.1%} to {self.percentiles.max():.1%}"
            why = f"There is too little data to tell: {self._basis}. They fell from {span} of their forecasts."
            return TrialVerdict(UNKNOWN, why)
        furthest = min(tails_held)
        why = f"Nothing shows that the model failed, out to 1 in {1 / furthest:.0f}, on {self._basis}."
        if furthest != _LEVELS[0]:
            why += " There is too little data to tell further out."
        return TrialVerdict(HELD, why)
