"""A bond, a floating-rate note or a derivative's leg; and many of them as one list of payments."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from alm_cli import arrays
from alm_cli.arrays import Mask, Vector
from alm_cli.assets.bond_class import ORDINARY_BOND, BondClass, Debt
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.options.contracts import WithSpread
from alm_cli.options.position import Position
from alm_cli.roots import newton
from alm_cli.scenarios.credit.ratings import GOVERNMENT
from alm_cli.scenarios.indices import Index, carried_growth, expected_growth
from alm_cli.scenarios.market_state import MarketState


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
    bond_class: BondClass = ORDINARY_BOND
    notional: float = 0.0
    """The notional amount of a derivative. Of one that has two legs, the first carries it."""
    is_backing: bool = False
    """Whether it is cash in the spec's currency, which is among the bonds only to back their swaps."""

    @property
    def is_swap(self) -> bool:
        """Whether it is a swap or a forward, or a leg of one, and so may be worth less than nothing."""
        return self.bond_class.debt is Debt.DERIVATIVE

    @property
    def is_risky(self) -> bool:
        return self.rating != GOVERNMENT

    @property
    def maturity(self) -> float:
        return float(self.fixed.times[-1])

    def at_expected_payments(self) -> "Bond":
        """The bond with the payments that its option, if it has one, is expected to bring."""
        return replace(self, fixed=self.option.expected.growing(self.spread)) if self.option else self

    def repriced(self, market: MarketState) -> "Bond":
        """The bond in another market. The expected payments of an option are left for the caller to renew."""
        if not (self.option or self.indices):
            return self
        indices = tuple(map(market.indices.counterpart, self.indices))
        option = self.option and self.option.repriced(market)
        is_same = indices == self.indices and option is self.option
        return self if is_same else replace(self, indices=indices, option=option)

    def widened(self, move: float) -> "Bond":
        """The bond at a wider spread, which its option allows for. The expected payments are left for the caller."""
        if not (move and self.is_risky):
            return self
        option = self.option and replace(self.option, contract=WithSpread(self.option.contract, move))
        return replace(self, spread=self.spread + move, option=option)

    def aged(self, years: float) -> "Bond | None":
        """What is left of the bond this much later. None if it has been repaid."""
        if self.maturity <= years + MINUTE:
            return None
        if self.option:
            option = self.option.aged(years)
            if not option:
                return None
            return replace(self, option=replace(option, balance=option.balance * np.exp(self.spread * years)))
        size = carried_growth(self.indices, years)
        book = self.book
        if book:
            book = size * (book[0] + (book[1] - book[0]) * years / self.maturity), size * book[1]
        resets = np.unique(np.maximum(self.resets - years, 0))
        return replace(self, fixed=self.fixed.aged(years).scaled(size), resets=resets, book=book)

    def paid_within(self, years: float, curve: Curve) -> float:
        """What the bond pays up to a later day, in the spec's currency and with interest, on today's forward curve."""
        flows = self.option.paid_within(years).growing(self.spread) if self.option else self.fixed
        due = flows.times <= years + MINUTE
        own_curve = curve.discount(flows.times[due]) * expected_growth(self.indices, flows.times[due])
        span = np.minimum(self.resets, years)
        interest = -self.balance * np.diff(curve.discount(span) * expected_growth(self.indices, span)).sum()
        return float((flows.amounts[due] @ own_curve + interest) / curve.discount(np.array([years]))[0])


def cash_held(amount: float, until: float, indices: tuple[Index, ...] = ()) -> Bond:
    """Cash among the bonds, which earns the short rate until a last date."""
    return Bond(
        CashFlows.of([until], [amount]),
        rating=GOVERNMENT,
        indices=indices,
        balance=amount,
        resets=np.array([0.0, until]),
        book=(amount, amount),
        bond_class=BondClass(Debt.CASH),
        is_backing=not indices,
    )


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

    def at_spreads(self, spreads: Vector, chosen: Mask | None = None) -> CashFlows:
        """The payments of all the bonds or of those chosen, each discounted at its bond's spread."""
        amounts = self.amounts * np.exp(-spreads[self.bond] * self.times)
        return CashFlows.of(self.rate_times, amounts if chosen is None else amounts * chosen[self.bond])

    def forward_premiums(self, bonds: Sequence[Bond]) -> Vector:
        """For each payment, its currency's forward price on the day that it is due, over its price today."""
        premiums = np.ones(len(self.times))
        for currency in {index for bond in bonds for index in bond.indices if index.is_currency}:
            chosen = np.array([currency in bond.indices for bond in bonds])[self.bond]
            premiums[chosen] = currency.expected(self.times[chosen]) / currency.today
        return premiums

    def are_last(self, bonds: Sequence[Bond]) -> Mask:
        """Whether each payment is due with its bond's last."""
        return np.asarray(self.times >= np.array([bond.fixed.end for bond in bonds])[self.bond] - MINUTE)

    def values(self, curve: Curve, spreads: Vector) -> Vector:
        """Each bond's value."""
        values = self.amounts * curve.discount(self.rate_times) * np.exp(-spreads[self.bond] * self.times)
        return np.bincount(self.bond, values, len(spreads)).astype(float)

    def implied_spreads(self, curve: Curve, values: Vector) -> Vector:
        """The spreads that give these values. They stop at -100% or 500%."""
        on_curve = self.amounts * curve.discount(self.rate_times)

        def log_gaps(spreads: Vector) -> tuple[Vector, Vector]:
            parts = on_curve * np.exp(-spreads[self.bond] * self.times)
            worth = np.bincount(self.bond, parts, len(values))
            money_duration = np.bincount(self.bond, parts * self.times, len(values))
            return np.log(worth / values), np.asarray(-money_duration / worth, float)

        return newton(log_gaps, np.zeros(len(values)), "the bonds' spreads", (-1, 5))
