"""A bond, a floating-rate note or a swap; and many of them as one list of payments."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from alm_cli import arrays
from alm_cli.arrays import Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.options.contracts import WithSpread
from alm_cli.options.position import Position
from alm_cli.scenarios.credit.ratings import GOVERNMENT
from alm_cli.scenarios.indices import Index, expected_growth
from alm_cli.scenarios.risk import Stress


@dataclass(frozen=True, eq=False)
class Bond:
    """Amounts are those held, in its own currency and, if it is indexed, in today's money."""

    fixed: CashFlows
    """If it has an option, the payments that are expected."""
    spread: float = 0.0
    """Continuous, over the curve."""
    issuer: str = ""
    rating: str = ""
    """Empty if none was given."""
    indices: tuple[Index, ...] = ()
    balance: float = 0.0
    """On which it earns the short rate; negative if it pays that."""
    resets: Vector = field(default_factory=lambda: np.zeros(0))
    """The start of the first period at the short rate, and the end of each."""
    option: Position | None = None
    """With each payment discounted at the spread."""
    book: tuple[float, float] | None = None
    """Its book value today and at maturity, with a line between. None is its value on today's forward curve."""

    @property
    def is_risky(self) -> bool:
        return self.rating != GOVERNMENT

    def holding(self, option: Position) -> "Bond":
        return replace(self, fixed=option.expected.growing(self.spread), option=option)

    def under(self, stress: Stress, indices: tuple[Index, ...]) -> "Bond":
        """With these indices, and any option exercised as the stress would have it.

        Its spread is left to the caller.
        """
        if not self.option:
            return replace(self, indices=indices)
        option = self.option.stressed(stress)
        wider = stress.spreads * self.is_risky
        option = replace(option, contract=WithSpread(option.contract, wider)) if wider else option
        return replace(self, fixed=option.expected.growing(self.spread + wider))

    def aged(self, years: float) -> "Bond | None":
        """As it would stand this much later. None if it has been repaid."""
        if (end := float(self.fixed.times[-1])) <= years + MINUTE:
            return None
        if self.option:
            option = self.option.aged(years)
            grown = replace(option, balance=option.balance * np.exp(self.spread * years)) if option else None
            return self.holding(grown) if grown else None
        size = float(np.prod([index.carried(years) for index in self.indices]))
        resets, book = np.unique(np.maximum(self.resets - years, 0)), self.book
        if book:
            book = size * (book[0] + (book[1] - book[0]) * years / end), size * book[1]
        return replace(self, fixed=self.fixed.aged(years).scaled(size), resets=resets, book=book)

    def paid_within(self, years: float, curve: Curve) -> float:
        """In the spec's currency, had rates followed today's forward curve."""
        due = self.fixed.times <= years + MINUTE
        paid = self.fixed.amounts[due] @ expected_growth(self.indices, self.fixed.times[due])
        span = np.minimum(self.resets, years)
        worth = curve.discount(span) * expected_growth(self.indices, span)
        return float(paid - self.balance * np.diff(worth) @ (1 / curve.discount(span[1:])))


@dataclass(frozen=True, eq=False)
class Payments:
    """In the spec's currency, at the indices' expected course.

    Interest at the short rate is worth the balance at the period's start, less the balance at its end. So a payment is
    discounted for interest to its `rate_time`, and for credit to the time when it is due.
    """

    bond: arrays.Indices
    times: Vector
    rate_times: Vector
    amounts: Vector

    @classmethod
    def of(cls, bonds: Sequence[Bond], floating: bool = True) -> "Payments":
        parts = [(number, b.fixed.times, b.fixed.times, b.fixed.amounts) for number, b in enumerate(bonds)]
        for number, bond in enumerate(bonds if floating else ()):
            if bond.balance:
                starts, ends = bond.resets[:-1], bond.resets[1:]
                balances = np.full(len(ends), bond.balance)
                parts += [(number, ends, starts, balances), (number, ends, ends, -balances)]
        numbers, *columns = zip(*parts, strict=True)
        times, rate_times, amounts = map(np.concatenate, columns)
        owner = np.repeat(numbers, [len(part) for part in columns[0]])
        for indices in {bond.indices for bond in bonds} - {()}:
            chosen = np.array([bond.indices == indices for bond in bonds])[owner]
            amounts[chosen] *= expected_growth(indices, rate_times[chosen])
        return cls(owner, times, rate_times, amounts)

    def values(self, curve: Curve, spreads: Vector) -> Vector:
        """Of each bond."""
        values = self.amounts * curve.discount(self.rate_times) * np.exp(-spreads[self.bond] * self.times)
        return np.bincount(self.bond, values, len(spreads)).astype(float)

    def implied_spreads(self, curve: Curve, values: Vector) -> Vector:
        """Those that give these values, by Newton's method on the logarithms. They stop at -100% or 500%."""
        on_curve, spreads = self.amounts * curve.discount(self.rate_times), np.zeros(len(values))
        for _ in range(50):
            parts = on_curve * np.exp(-spreads[self.bond] * self.times)
            value, slope = (np.bincount(self.bond, terms, len(values)) for terms in (parts, parts * self.times))
            spreads, before = np.clip(spreads + np.log(value / values) * value / slope, -1, 5), spreads
            if not abs(spreads - before).max() > 1e-13:
                break
        return spreads
