"""A deposit contract: its crediting and its surrenders.

On each anniversary, with r the market's annual zero rate for the reference term:

    credited rate  c = max(credited_rate + market_share x (r - crediting_spread - credited_rate), guaranteed_rate)
    incentive        = max(r - c - surrender charge / reference_term - lapse_threshold, 0)
    lapse rate       = min(base_lapse_rate + lapse_sensitivity x incentive, maximum_lapse_rate)
    surrender value  = (1 - surrender charge) x ((1 + c) / (1 + r))^(years left), per unit of account

The last factor is the market value adjustment, and applies only if the contract has one. These rules are this
project's own, and the spec sets their parameters.
"""

from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import MINUTE
from alm_cli.options.contracts import Outlook, Step


@dataclass(frozen=True, eq=False)
class Deposit:
    """An account whose rate is reset, and which may be surrendered, on each anniversary. All rates are annual."""

    times: Vector
    """The contract's dates, in years: today, each anniversary, and last its maturity."""
    credited_rate: float
    """The rate that is credited until the first anniversary."""
    surrender_charges: tuple[float, ...]
    """The share of the account that is kept on surrender, at each coming anniversary. After those there is none."""
    base_lapse_rate: float
    lapse_sensitivity: float
    lapse_threshold: float
    maximum_lapse_rate: float
    has_market_value_adjustment: bool
    reference_term: float
    """The term, in years, of the zero rate that stands for the market."""
    pays_interest: bool = False
    """Whether interest is paid out on each anniversary, in place of being kept in the account."""
    market_share: float = 0.0
    crediting_spread: float = 0.0
    guaranteed_rate: float = -1.0
    lapse_stress_factor: float = 1.0
    """What a stress multiplies every annual lapse rate by."""
    largest_fall_in_lapses: float = 1.0
    """The most by which that stress may lower a lapse rate."""

    @property
    def can_lapse(self) -> bool:
        return bool(self.base_lapse_rate or self.lapse_sensitivity)

    @property
    def responds_to_rates(self) -> bool:
        """Whether the payments depend on interest rates: by crediting, by lapses, or by what a lapse is paid."""
        has_adjusted_surrenders = self.has_market_value_adjustment and self.base_lapse_rate
        return bool(self.market_share or self.lapse_sensitivity or has_adjusted_surrenders)

    def with_lapses_stressed(self, factor: float, largest_fall: float) -> "Deposit":
        """The contract with every lapse rate multiplied by the factor, up to 100%."""
        return replace(self, lapse_stress_factor=self.lapse_stress_factor * factor, largest_fall_in_lapses=largest_fall)

    def surrender_value(self, time: float, market_rate: float) -> float:
        """What 1 of account is paid on surrender at a time, with the next anniversary's charge and any adjustment."""
        next_date = int(np.searchsorted(self.times, time + MINUTE))
        years_adjusted = float(self.times[-1]) - time if self.has_market_value_adjustment else 0.0
        adjustment = float(((1 + self.credited_rate) / (1 + market_rate)) ** years_adjusted)
        return (1 - self._surrender_charge(next_date)) * adjustment

    def step(self, date: int, outlook: Outlook) -> Step:
        """What is paid out at one of the contract's dates, what stays, and how that grows, per unit of account."""
        if date == len(self.times) - 1:
            return Step(1.0, 0.0)
        if date == 0:
            return Step(0.0, 1.0, (1 + self.credited_rate) ** self._years_up_to(1))

        # Interest is paid out only at a fixed rate, so its share of the account is known.
        years_just_ended = self._years_up_to(date)
        interest_paid = 1 - (1 + self.credited_rate) ** -years_just_ended if self.pays_interest else 0.0

        market_rate = outlook.rate
        credited_rate = self._reset_rate(market_rate)
        charge = self._surrender_charge(date)
        lapse_rate = self._annual_lapse_rate(market_rate, credited_rate, charge)
        share_lapsing = (1 - interest_paid) * (1 - (1 - lapse_rate) ** years_just_ended)

        years_adjusted = self.times[-1] - self.times[date] if self.has_market_value_adjustment else 0.0
        surrender_value = (1 - charge) * ((1 + credited_rate) / (1 + market_rate)) ** years_adjusted

        paid_out = interest_paid + share_lapsing * surrender_value
        share_staying = 1 - interest_paid - share_lapsing
        growth = (1 + credited_rate) ** self._years_up_to(date + 1)
        return Step(paid_out, share_staying, growth)

    def _reset_rate(self, market_rate: Vector) -> Vector:
        """The rate that is credited from an anniversary to the next."""
        move = self.market_share * (market_rate - self.crediting_spread - self.credited_rate)
        return np.maximum(self.credited_rate + move, self.guaranteed_rate)

    def _annual_lapse_rate(self, market_rate: Vector, credited_rate: Vector, charge: float) -> Vector:
        """The lapse rate at an anniversary, with any stress."""
        incentive = np.maximum(market_rate - credited_rate - charge / self.reference_term - self.lapse_threshold, 0)
        rate = np.minimum(self.base_lapse_rate + self.lapse_sensitivity * incentive, self.maximum_lapse_rate)
        if self.lapse_stress_factor == 1:
            return rate
        return np.clip(rate * self.lapse_stress_factor, rate - self.largest_fall_in_lapses, 1)

    def _surrender_charge(self, date: int) -> float:
        return self.surrender_charges[date - 1] if date <= len(self.surrender_charges) else 0.0

    def _years_up_to(self, date: int) -> float:
        """The length of the period that ends at a date."""
        return float(self.times[date] - self.times[date - 1])
