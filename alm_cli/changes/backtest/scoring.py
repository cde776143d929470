"""From where outcomes fell in their forecasts, to a verdict."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import betainc

from alm_cli.arrays import Vector

FAILED, DOUBTFUL, HELD, UNKNOWN = "failed", "doubtful", "held", "too little data"
_LEVELS = (0.005, 0.05, 0.25, 0.75, 0.95, 0.995)
_CHANCE = 0.01
"""A level has failed if luck would pass it so often less than this. Six are tested."""
_DOUBT, _FEWEST_EXPECTED, _FEW = 0.15, 1, 10


@dataclass(frozen=True, eq=False)
class Trial:
    subject: str
    what: str
    """The outcome, in words."""
    starts: Sequence[str]
    outcomes: Vector
    percentiles: Vector
    """The share of each forecast that lay below its outcome."""
    independent: float
    """As how many separate trials they count, since they overlap."""

    def levels(self) -> Iterator[dict[str, Any]]:
        """A low level is passed from above, and a high one from below. The test is binomial, on the separate trials."""
        for level in _LEVELS:
            tail = round(min(level, 1 - level), 6)
            passed = int((self.percentiles < level if level < 0.5 else self.percentiles > level).sum())
            share = passed / len(self.percentiles)
            count = share * self.independent
            chance = float(betainc(count, self.independent - count + 1, tail)) if passed else 1.0
            verdict = FAILED if chance < _CHANCE else HELD if tail * self.independent >= _FEWEST_EXPECTED else UNKNOWN
            if verdict != FAILED and chance < _DOUBT and share > 2 * tail and self.independent >= _FEW:
                verdict = DOUBTFUL
            yield {
                "subject": self.subject,
                "level": level,
                "trials": len(self.percentiles),
                "independent_trials": self.independent,
                "passed": passed,
                "share_passed": share,
                "share_expected": tail,
                "p_value": chance,
                "verdict": verdict,
            }

    @property
    def verdict(self) -> tuple[str, str]:
        """In a word, and in a sentence."""
        rows = list(self.levels())
        basis = f"{len(self.percentiles):,} outcomes, which overlap and count as about {self.independent:.0f}"
        for word, opening in (FAILED, "The model would not have held"), (DOUBTFUL, "The model is in doubt"):
            if worst := min((row for row in rows if row["verdict"] == word), key=lambda r: r["p_value"], default=None):
                return word, (
                    f"{opening}. Its {100 * worst['level']:g}% point was passed by {worst['share_passed']:.1%} of "
                    f"{basis}. That should be {worst['share_expected']:.1%}"
                    + ("." if word == FAILED else ", though on so few trials it may be luck.")
                )
        tails = np.minimum(self.percentiles, 1 - self.percentiles)
        # Bonferroni's bound holds however they overlap. It speaks where they are too few to be counted.
        if self.independent < _FEW and 2 * len(tails) * tails.min() < _CHANCE:
            at = int(np.argmin(tails))
            return FAILED, (
                f"The model would not have held. The outcome at {self.starts[at]} fell at "
                f"{self.percentiles[at]:.2%} of "
                "its forecast, which all but ruled it out."
            )
        if not (held := [row["share_expected"] for row in rows if row["verdict"] == HELD]):
            span = f"{self.percentiles.min():.1%} to {self.percentiles.max():.1%}"
            return UNKNOWN, f"There is too little data to tell: {basis}. They fell from {span} of their forecasts."
        further = "" if min(held) == _LEVELS[0] else " There is too little data to tell further out."
        return HELD, f"Nothing shows that the model failed, out to 1 in {1 / min(held):.0f}, on {basis}.{further}"
