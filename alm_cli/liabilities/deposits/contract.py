"""An account, its crediting and its surrenders."""

from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import MINUTE
from alm_cli.options.contracts import Outlook, Step


@dataclass(frozen=True, eq=False)
class Deposit:
    """An account whose rate is reset, and which may be surrendered, on each anniversary. All rates are annual."""

    times: Vector
    credited_rate: float
    surrender_charges: tuple[float, ...]
    base_lapse: float
    lapse_sensitivity: float
    lapse_threshold: float
    most_lapse: float
    market_value_adjustment: bool
    reference_term: float
    pays_interest: bool = False
    market_share: float = 0.0
    crediting_spread: float = 0.0
    guaranteed_rate: float = -1.0
    lapse_factor: float = 1.0
    """What a stress multiplies every yearly rate of surrender by."""
    largest_fall: float = 1.0
    """The most by which that may lower a rate."""

    @property
    def can_lapse(self) -> bool:
        return bool(self.base_lapse or self.lapse_sensitivity)

    @property
    def responds(self) -> bool:
        return bool(self.market_share or self.lapse_sensitivity or (self.market_value_adjustment and self.base_lapse))

    def lapsing(self, factor: float, largest_fall: float) -> "Deposit":
        """The contract with every surrender rate multiplied, up to all who are left."""
        return replace(self, lapse_factor=self.lapse_factor * factor, largest_fall=largest_fall)

    def surrender_value(self, time: float, market_rate: float) -> float:
        """What 1 of account is paid on surrender at a time, with the next anniversary's charge and any adjustment."""
        years_adjusted = (float(self.times[-1]) - time) * self.market_value_adjustment
        adjustment = float(((1 + self.credited_rate) / (1 + market_rate)) ** years_adjusted)
        return (1 - self._charge(int(np.searchsorted(self.times, time + MINUTE)))) * adjustment

    def step(self, date: int, outlook: Outlook) -> Step:
        """Per unit of account: what is paid out at this date, what stays, and how that grows until the next."""
        # Interest is paid out only at a fixed rate, so its share of the account is known.
        interest = 1 - (1 + self.credited_rate) ** -self._length(date) if self.pays_interest and date else 0.0
        if date == len(self.times) - 1:
            return Step(1.0, 0.0)
        if not date:
            return Step(0.0, 1.0, (1 + self.credited_rate) ** self._length(1))
        following = self.market_share * (outlook.rate - self.crediting_spread - self.credited_rate)
        credited = np.maximum(self.credited_rate + following, self.guaranteed_rate)
        charge = self._charge(date)
        lure = np.maximum(outlook.rate - credited - charge / self.reference_term - self.lapse_threshold, 0)
        yearly = np.minimum(self.base_lapse + self.lapse_sensitivity * lure, self.most_lapse)
        if self.lapse_factor != 1:
            yearly = np.clip(yearly * self.lapse_factor, yearly - self.largest_fall, 1)
        lapsing = (1 - interest) * (1 - (1 - yearly) ** self._length(date))
        years_adjusted = (self.times[-1] - self.times[date]) * self.market_value_adjustment
        paid = (1 - charge) * ((1 + credited) / (1 + outlook.rate)) ** years_adjusted
        return Step(interest + lapsing * paid, 1 - interest - lapsing, (1 + credited) ** self._length(date + 1))

    def _charge(self, date: int) -> float:
        return self.surrender_charges[date - 1] if date <= len(self.surrender_charges) else 0.0

    def _length(self, date: int) -> float:
        return float(self.times[date] - self.times[date - 1])
