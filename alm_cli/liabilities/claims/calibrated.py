"""A reserve's prediction error, with the model error and systemic error that a triangle cannot show.

The model is this project's own. With R the reserve, and the history taken as from 3 to 10 years:

    triangle error = mack_multiple x (10 / years of history)^short_history x Mack's prediction error
    model error    = disagreement_multiple x the standard deviation among the blend's members
    systemic error = systemic_error x |R|
    e^2            = the sum of their squares

The outcome has an `OutcomeDistribution`, with

    base     = sqrt(R^2 + (symmetry x e)^2), and at least e
    spread^2 = log(1 + (e / base)^2)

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
from alm_cli.liabilities.claims.methods import BlendMember, Reserve
from alm_cli.liabilities.claims.outcomes import OutcomeDistribution, variances_at_period_ends
from alm_cli.liabilities.claims.triangle import Triangle

_YEARS_OF_FULL_HISTORY = 10
_FEWEST_YEARS_OF_HISTORY = 3
_LEAST_BASE = 1e-100
"""A floor that gives a line with no reserve and no error a spread of 0, in place of 0 / 0."""


class Evidence(NamedTuple):
    """What the prediction error is judged from. Each field is a number for one triangle, or an array for many."""

    reserve: Vector
    mack_error: Vector
    disagreement: Vector
    """The standard deviation among the blend's members."""
    years_of_history: Vector
    """The years of development in the triangle, or the years of origins if those are fewer."""


class ErrorParts(NamedTuple):
    """The three independent parts of the prediction error, as standard deviations."""

    triangle: Vector
    """The process and estimation error that the triangle's own scatter shows."""
    model: Vector
    """The error in the choice of method."""
    systemic: Vector


@dataclass(frozen=True)
class CalibratedConstants:
    """The calibrated model's constants. Each has the name of its key in a spec."""

    mack_multiple: float
    short_history: float
    """The power of 10 / years by which Mack's error is raised for a triangle of under ten years."""
    systemic_error: float
    """The systemic error, as a share of the reserve."""
    disagreement_multiple: float
    symmetry: float
    """The multiple of the error that widens the base. At 0 an outcome cannot change its sign."""
    tail_weight: float
    shared: float
    """The correlation between two lines' systemic errors."""

    def errors(self, evidence: Evidence) -> ErrorParts:
        """The parts of the prediction error."""
        years = np.clip(evidence.years_of_history, _FEWEST_YEARS_OF_HISTORY, _YEARS_OF_FULL_HISTORY)
        short_history_loading = (_YEARS_OF_FULL_HISTORY / years) ** self.short_history
        return ErrorParts(
            triangle=self.mack_multiple * short_history_loading * evidence.mack_error,
            model=self.disagreement_multiple * evidence.disagreement,
            systemic=self.systemic_error * abs(evidence.reserve),
        )

    def base_and_spread(self, evidence: Evidence) -> tuple[Vector, Vector]:
        """The base and the spread of the distribution of outcomes."""
        variance = sum(part**2 for part in self.errors(evidence))
        error = np.sqrt(variance)
        widened_reserve = np.hypot(evidence.reserve, self.symmetry * error)
        base = np.maximum(widened_reserve, np.maximum(error, _LEAST_BASE))
        spread = np.sqrt(np.log1p((error / base) ** 2))
        return base, spread


FOR_ONE_METHOD = CalibratedConstants(
    mack_multiple=0.88,
    short_history=0.17,
    systemic_error=0.15,
    disagreement_multiple=0.0,
    symmetry=2.97,
    tail_weight=1.43,
    shared=0.18,
)
FOR_THE_BLEND = CalibratedConstants(
    mack_multiple=0.56,
    short_history=0.0,
    systemic_error=0.11,
    disagreement_multiple=0.74,
    symmetry=3.08,
    tail_weight=1.44,
    shared=0.33,
)
BLEND_WEIGHTS: dict[BlendMember, float] = {
    "paid": 0.05,
    "recent": 0.2,
    "reported": 0.31,
    "cape_cod": 0.24,
    "reported_cape_cod": 0.2,
}


def calibrated_outcomes(
    reserve: Reserve, constants: CalibratedConstants, periods_passed: int = 0
) -> OutcomeDistribution:
    """The distribution of what is left of a reserve once some periods have passed as expected.

    The triangle's own error emerges as in Mack's model, and the rest as the claims are paid.
    """
    evidence = evidence_of(reserve, periods_passed)
    payments = reserve.payments[periods_passed:]
    errors = constants.errors(evidence)
    triangle_variance = float(errors.triangle) ** 2
    model_variance = float(errors.model) ** 2
    systemic_variance = float(errors.systemic) ** 2

    mack_variances = _mack_on_every_paid_ratio(reserve).remaining_variances_after(periods_passed)
    mack_shares_unknown = variances_at_period_ends(mack_variances, len(payments)) / (mack_variances[0] or 1)
    emerged_with_mack = triangle_variance * (1 - mack_shares_unknown)
    paid_so_far = np.cumsum(abs(payments))
    emerged_as_paid = (model_variance + systemic_variance) * paid_so_far / (paid_so_far[-1] or 1)
    emerged_variances = emerged_with_mack + emerged_as_paid
    shares_known = emerged_variances / emerged_variances[-1] if emerged_variances[-1] else np.ones(len(payments))

    base, spread = constants.base_and_spread(evidence)
    total_variance = triangle_variance + model_variance + systemic_variance
    return OutcomeDistribution(
        payments,
        base=float(base),
        spread=float(spread),
        shares_known=np.minimum(shares_known, 1),
        periods_per_year=reserve.paid.triangle.periods_per_year,
        tail_weight=constants.tail_weight,
        common_share=constants.shared * systemic_variance / (total_variance or 1),
    )


def evidence_of(reserve: Reserve, periods_passed: int = 0) -> Evidence:
    """The evidence on what is left of a reserve once some periods have passed as expected."""
    unpaid = reserve.payments[periods_passed:].sum()
    disagreement = np.float64(0)
    if reserve.method == "blend":
        weights = reserve.blend_weights
        member_reserves = np.array([reserve.member_reserves[name][periods_passed:].sum() for name in weights])
        disagreement = np.sqrt((member_reserves - unpaid) ** 2 @ list(weights.values()))

    mack_variance = _mack_on_every_paid_ratio(reserve).remaining_variances_after(periods_passed)[0]
    return Evidence(
        reserve=np.asarray(unpaid),
        mack_error=np.asarray(np.sqrt(mack_variance)),
        disagreement=np.asarray(disagreement),
        years_of_history=np.asarray(_years_of_history(reserve.paid.triangle)),
    )


def _years_of_history(triangle: Triangle) -> float:
    periods_of_development = triangle.cumulative.shape[1]
    periods_of_origins = int(np.ptp(triangle.diagonal)) + round(1 / triangle.period_years)
    return triangle.period_years * min(periods_of_development, periods_of_origins)


def _mack_on_every_paid_ratio(reserve: Reserve) -> Mack:
    """Mack's model on every paid link ratio, as when the constants were fitted, if those give development factors.

    Leaving out the odd link ratios should not narrow the range.
    """
    paid = reserve.paid
    on_every_ratio = ChainLadder(paid.triangle, paid.tail_factor, paid.tail_periods, tail_curve=paid.tail_curve)
    try:
        _ = on_every_ratio.payments
    except InputError:
        return Mack(paid, is_lenient=True)
    return Mack(on_every_ratio, is_lenient=True)
