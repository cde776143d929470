"""The prospective value of a cohort's policies on later dates, on one set of assumptions.

A policy's payments are split into streams, each of which lasts as long as one status does: the member, the spouse, the
joint life or a guarantee. A spouse's pension is a stream on the spouse less one on the joint life, a_x|y = a_y - a_xy.

Suppose that a stress applies only from a date t on. The value after t of a stream on the status u is then

    value after t, with the stress from today  *  t_p_u on the base assumptions / t_p_u under the stress

So one projection for each stress serves every date. This short cut is the project's own.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Mask, Matrix, Vector
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.life.cohort import Cohort, member_survival, spouse_survival
from alm_cli.liabilities.life.policies import HALF_A_DAY

_NEGLIGIBLE_PROBABILITY = 1e-200


class ValuationDates:
    """The dates on which a cohort is valued, which are whole years from 0, set against the times of its payments."""

    def __init__(self, dates: Vector, payment_times: Vector, curve: Curve) -> None:
        """Works out which payments each date values. Today values them all."""
        self.dates = dates
        self.curve = curve
        self.discount_factors = curve.discount(payment_times)
        is_future = dates > 0
        self.next_payments = np.where(is_future, np.searchsorted(payment_times, dates + HALF_A_DAY), 0)

        # These have a row for each payment and a column for each date: the discount factor, or 0.
        is_later = np.arange(len(payment_times))[:, None] >= self.next_payments
        is_on_the_day = (abs(payment_times[:, None] - dates) <= HALF_A_DAY) & is_future
        self.discount_if_later = self.discount_factors[:, None] * is_later
        self.discount_if_on_the_day = self.discount_factors[:, None] * is_on_the_day

    def at_last_payment(self, probabilities: Matrix) -> Matrix:
        """The probabilities at the last payment time up to each date, which are 1 before the first."""
        last_payments = np.maximum(self.next_payments - 1, 0)
        return np.where(self.next_payments > 0, probabilities[:, last_payments], 1.0)


class _Stream(NamedTuple):
    """The payments that rest on one status."""

    expected: Matrix
    """The expected amount at each payment time."""
    survival: Matrix
    """The probability that the status lasts to each date."""


class _StreamValue(NamedTuple):
    """The value of the payments that rest on one status."""

    after_date: Matrix
    """The expected present value today of the payments after each date."""
    survival: Matrix
    """The probability that the status lasts to each date."""


class _Guarantee(NamedTuple):
    is_guaranteed: Mask
    """Whether the payment at each time is guaranteed."""
    survival: Matrix
    """The probability on each date that the guarantee can still apply."""


class Reserves:
    """A cohort's values, with a row for one life of each policy and a column for each date.

    A value is for the business that is expected to be in force on its date, and is discounted to today.
    """

    def __init__(self, cohort: Cohort, valuation: ValuationDates) -> None:
        self.cohort = cohort
        self.valuation = valuation

    @property
    def in_force(self) -> Matrix:
        """The probability that each policy is in force on each date."""
        return self._member_survival * self._persistency

    @cached_property
    def values(self) -> Matrix:
        """The values if these assumptions hold from today."""
        return sum((stream.after_date for stream in self._stream_values), self._certain_values)

    def values_for_survivors(self, base: "Reserves") -> Matrix:
        """The values if these assumptions hold from each date on, for the lives that the base ones leave then."""
        if base is self:
            return self.values
        values = self._certain_values
        for stream, ratio in zip(self._stream_values, self._survival_ratios(base), strict=True):
            values = values + stream.after_date * ratio
        return values

    def values_if_for_one_year(self, afterwards: "Reserves", base: "Reserves") -> Matrix:
        """The `values_for_survivors`, if these assumptions hold for a year from each date and others `afterwards`."""
        values = self._certain_values
        streams = zip(self._stream_values, afterwards._stream_values, self._survival_ratios(base), strict=True)
        for stream, later_stream, ratio in streams:
            # From the next date on, this year's survivors are valued on the later assumptions instead.
            on_later_assumptions = later_stream.after_date * _ratio(stream.survival, later_stream.survival)
            change = np.zeros_like(stream.after_date)
            change[:, :-1] = (on_later_assumptions - stream.after_date)[:, 1:]
            values = values + (stream.after_date + change) * ratio
        return values

    def cost_of_expense_inflation(self, base: "Reserves", extra_force: float) -> Matrix:
        """The rise in the values if expenses per policy grow faster, at this force, from each date on."""
        cohort = self.cohort
        years_after_date = cohort.times[:, None] - self.valuation.dates
        discounted_growth = self.valuation.discount_if_later * np.expm1(extra_force * years_after_date)
        streams = self._streams(
            to_member=cohort.in_force * cohort.expenses_per_policy,
            to_spouse=np.where(np.asarray(cohort.to_spouse) > 0, cohort.expenses_per_policy, 0.0),
        )
        cost = np.zeros((1, 1))
        for stream, ratio in zip(streams, self._survival_ratios(base), strict=True):
            cost = cost + (stream.expected @ discounted_growth) * ratio
        return cost

    def _survival_ratios(self, base: "Reserves") -> list[Matrix]:
        """Each stream's probability of lasting to each date on the base assumptions, over that on these."""
        pairs = zip(self._stream_values, base._stream_values, strict=True)
        return [_ratio(base_stream.survival, stream.survival) for stream, base_stream in pairs]

    @cached_property
    def _stream_values(self) -> list[_StreamValue]:
        """The value of each stream. What falls due in advance on a date is still to come."""
        cohort = self.cohort
        to_member = cohort.expected_death_claims + cohort.in_force * cohort.if_alive + cohort.expected_surrenders
        member, *others = [
            _StreamValue(stream.expected @ self.valuation.discount_if_later, stream.survival)
            for stream in self._streams(to_member, cohort.to_spouse)
        ]

        in_advance = cohort.if_alive if cohort.policies.is_own_contract[0] else cohort.expenses - cohort.premiums
        due_on_the_day = (cohort.in_force * in_advance) @ self.valuation.discount_if_on_the_day
        member_value = member.after_date + due_on_the_day - self._claims_outstanding
        return [_StreamValue(member_value, member.survival), *others]

    def _streams(self, to_member: Matrix, to_spouse: Matrix | float) -> list[_Stream]:
        """Splits payments by the status on which they rest. The member's own stream comes first.

        `to_member` is the expected outgo under the member's policy. `to_spouse` is the amount paid to a spouse who has
        outlived the member.
        """
        cohort = self.cohort
        guarantee = self._guarantee
        if guarantee:
            streams = [
                _Stream(to_member * ~guarantee.is_guaranteed, self.in_force),
                _Stream(to_member * guarantee.is_guaranteed, guarantee.survival * self._persistency),
            ]
        else:
            streams = [_Stream(to_member, self.in_force)]
        if cohort.spouse_survival is None:
            return streams

        on_spouse = to_spouse * cohort.spouse_survival
        on_joint_life = -on_spouse * cohort.survival
        joint_survival = self._spouse_survival * self._member_survival
        streams.append(_Stream(on_spouse, self._spouse_survival))
        if guarantee:
            streams.append(_Stream(on_joint_life * ~guarantee.is_guaranteed, joint_survival))
            streams.append(_Stream(on_joint_life * guarantee.is_guaranteed, self._spouse_survival * guarantee.survival))
        else:
            streams.append(_Stream(on_joint_life, joint_survival))
        return streams

    @cached_property
    def _member_survival(self) -> Matrix:
        return member_survival(self.cohort.mortality, self.cohort.policies, self.valuation.dates)

    @cached_property
    def _spouse_survival(self) -> Matrix:
        return spouse_survival(self.cohort.mortality, self.cohort.policies, self.valuation.dates)

    @cached_property
    def _persistency(self) -> Matrix | float:
        if self.cohort.persistency is None:
            return 1.0
        return self.valuation.at_last_payment(self.cohort.persistency)

    @cached_property
    def _guarantee(self) -> _Guarantee | None:
        """The cohort's guarantees, if it has any."""
        policies = self.cohort.policies
        if not policies.guaranteed_until.any():
            return None
        periods = np.rint((policies.years_in_force[:, None] + self.cohort.times) * policies.frequency[:, None])
        is_guaranteed = (periods > policies.deferred_periods[:, None]) & (periods <= policies.guaranteed_until[:, None])
        first_guaranteed = is_guaranteed.argmax(axis=1)
        survival_to_start = self.cohort.survival[np.arange(policies.row_count), first_guaranteed]
        return _Guarantee(is_guaranteed, np.maximum(self._member_survival, survival_to_start[:, None]))

    @property
    def _claims_outstanding(self) -> Matrix | float:
        """The claims that are still to be paid for deaths before each date. They are no longer business in force."""
        cohort = self.cohort
        valuation = self.valuation
        if not cohort.on_death.any():
            return 0.0
        is_due = (valuation.next_payments < len(cohort.times)) & (valuation.dates > 0)
        columns = np.minimum(valuation.next_payments, len(cohort.times) - 1)
        recent_deaths = (valuation.at_last_payment(cohort.survival) - self._member_survival) * self._persistency
        return np.asarray(recent_deaths * cohort.on_death[:, columns] * valuation.discount_factors[columns] * is_due)

    @cached_property
    def _certain_values(self) -> Matrix:
        """The value of the cohort's certain payments, shared out by benefit."""
        policies = self.cohort.policies
        total_benefit = float(policies.count @ policies.benefit)
        shares = policies.benefit / (total_benefit or 1)
        discount_if_to_come = self.valuation.discount_if_later + self.valuation.discount_if_on_the_day
        return np.outer(shares, self.cohort.certain @ discount_if_to_come)


def _ratio(numerator: Matrix, denominator: Matrix) -> Matrix:
    """The ratio of two probabilities, or 1 where the denominator is all but zero."""
    can_divide = denominator > _NEGLIGIBLE_PROBABILITY
    return np.asarray(np.divide(numerator, denominator, out=np.ones_like(numerator), where=can_divide))
