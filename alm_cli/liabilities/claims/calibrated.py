"""A reserve's uncertainty, with the model and systemic error that a triangle cannot show.

The constants were fitted by `benchmarks/reserve_constants.py` to what US insurers went on to pay on accident years 1988
to 1997, in the Casualty Actuarial Society's database (Meyers and Shi 2011).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.claims.chain_ladder import ChainLadder
from alm_cli.liabilities.claims.mack import Mack
from alm_cli.liabilities.claims.methods import Member, Reserve
from alm_cli.liabilities.claims.outcomes import Outcomes, padded

_FULL_YEARS, _FEWEST_YEARS = 10, 3


class Evidence(NamedTuple):
    """What the uncertainty is judged from: a number for one triangle, or an array for many."""

    reserve: Vector
    mack_error: Vector
    disagreement: Vector
    """The standard deviation among the blend's members."""
    years: Vector
    """Of development, or of origins if those are fewer."""


@dataclass(frozen=True)
class Constants:
    mack_multiple: float
    short_history: float
    """The power of 10 / years by which Mack's error is raised for a triangle of under ten years."""
    systemic_error: float
    """As a share of the reserve."""
    disagreement_multiple: float
    symmetry: float
    """The base is the root of reserve^2 + (symmetry x error)^2. At 0 an outcome cannot change its sign."""
    tail_weight: float
    shared: float
    """The correlation between two lines' systemic errors."""

    def errors(self, evidence: Evidence) -> tuple[Vector, Vector, Vector]:
        """From the triangle's own scatter, from the choice of method, and systemic."""
        shortness = _FULL_YEARS / np.clip(evidence.years, _FEWEST_YEARS, _FULL_YEARS)
        own = self.mack_multiple * shortness**self.short_history * evidence.mack_error
        return own, self.disagreement_multiple * evidence.disagreement, self.systemic_error * abs(evidence.reserve)

    def shape(self, evidence: Evidence) -> tuple[Vector, Vector]:
        """The base and the spread of the outcomes."""
        error = np.sqrt(sum(part**2 for part in self.errors(evidence)))
        base = np.maximum(np.hypot(evidence.reserve, self.symmetry * error), np.maximum(error, 1e-100))
        return base, np.sqrt(np.log1p((error / base) ** 2))


FOR_ONE_METHOD = Constants(0.88, 0.17, 0.15, 0.0, 2.97, 1.43, 0.18)
FOR_THE_BLEND = Constants(0.56, 0.0, 0.11, 0.74, 3.08, 1.44, 0.33)
BLEND: dict[Member, float] = {"paid": 0.05, "recent": 0.2, "reported": 0.31, "cape_cod": 0.24, "reported_cape_cod": 0.2}


def _paid_mack(reserve: Reserve) -> Mack:
    """On every paid ratio, as when the constants were fitted: leaving out the odd ones should not narrow the range."""
    own = reserve.paid
    plain = ChainLadder(own.triangle, own.tail_factor, own.tail_periods, tail_curve=own.tail_curve)
    try:
        _ = plain.payments
    except InputError:
        return Mack(own, is_lenient=True)
    return Mack(plain, is_lenient=True)


def evidence_of(reserve: Reserve, periods_passed: int = 0) -> Evidence:
    """The evidence on what is left of a reserve once some periods have passed as expected."""
    total = reserve.payments[periods_passed:].sum()
    disagreement = np.float64(0)
    if reserve.method == "blend":
        gaps = np.array([reserve.members[name][periods_passed:].sum() - total for name in reserve.shares])
        disagreement = np.sqrt(gaps**2 @ list(reserve.shares.values()))
    triangle = reserve.paid.triangle
    years = triangle.period * min(triangle.cumulative.shape[1], np.ptp(triangle.diagonal) + round(1 / triangle.period))
    error = np.sqrt(_paid_mack(reserve).variance_after(periods_passed)[0])
    return Evidence(*map(np.asarray, (total, error, disagreement, years)))


def calibrated_outcomes(reserve: Reserve, constants: Constants, periods_passed: int = 0) -> Outcomes:
    """The triangle's own error comes to light as in Mack's model, and the rest as the claims are paid."""
    evidence = evidence_of(reserve, periods_passed)
    payments = reserve.payments[periods_passed:]
    left = _paid_mack(reserve).variance_after(periods_passed)
    own, method, systemic = (float(error) ** 2 for error in constants.errors(evidence))
    paid = np.cumsum(abs(payments))
    known = own * (1 - padded(left[1:], len(payments)) / (left[0] or 1)) + (method + systemic) * paid / (paid[-1] or 1)
    known = known / known[-1] if known[-1] else np.ones(len(payments))
    base, spread = map(float, constants.shape(evidence))
    shared = constants.shared * systemic / (own + method + systemic or 1)
    a_year = max(round(1 / reserve.paid.triangle.period), 1)
    return Outcomes(payments, base, spread, np.minimum(known, 1), a_year, constants.tail_weight, shared)
