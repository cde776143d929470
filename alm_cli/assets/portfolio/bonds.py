"""One bond, floating-rate note or leg of a derivative."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assets.bond_class import ORDINARY_BOND, BondClass, Debt
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.options.contracts import WithSpread
from alm_cli.options.position import Position
from alm_cli.scenarios.credit.rating_scale import GOVERNMENT
from alm_cli.scenarios.index import Index, combined_restatement_factor, expected_growth
from alm_cli.scenarios.market_state import MarketState


class BookValues(NamedTuple):
    """A bond's book value moves in a straight line between these two."""

    today: float
    at_maturity: float


@dataclass(frozen=True, eq=False)
class Bond:
    """A holding of one bond. Amounts are in its own currency and, if it is indexed, in today's money."""

    fixed_flows: CashFlows
    """The payments that do not depend on the short rate or, if the bond has an option, its expected payments."""
    spread: float = 0.0
    """The continuously compounded spread over the curve."""
    issuer: str = ""
    rating: str = ""
    """The credit rating, which is empty if none was given."""
    indices: tuple[Index, ...] = ()
    """The exchange rate and the price index, if any, that multiply the payments."""
    floating_balance: float = 0.0
    """The amount on which the bond earns the short rate. It is negative if the holder pays that rate."""
    reset_times: Vector = field(default_factory=lambda: np.zeros(0))
    """The start of the first period at the short rate, and the end of each period, in years."""
    option: Position | None = None
    """The bond as a contract that can be called, put or prepaid, with each payment discounted at the spread."""
    book_values: BookValues | None = None
    """The book values. A bond without them is in the books at its value on today's forward curve."""
    bond_class: BondClass = ORDINARY_BOND
    notional: float = 0.0
    """The notional amount of a derivative. If that has two legs, the first carries it."""
    is_backing_cash: bool = False
    """Whether this is cash in the spec's currency, which is among the bonds only to back their derivatives."""

    @property
    def is_derivative(self) -> bool:
        """Whether this is a swap or a forward, or a leg of one, and so may be worth less than nothing."""
        return self.bond_class.debt is Debt.DERIVATIVE

    @property
    def is_risky(self) -> bool:
        """Whether the bond has credit risk."""
        return self.rating != GOVERNMENT

    @property
    def maturity(self) -> float:
        return float(self.fixed_flows.times[-1])

    def at_expected_payments(self) -> "Bond":
        """The bond with the payments that its option, if it has one, is expected to bring."""
        if not self.option:
            return self
        return replace(self, fixed_flows=self.option.expected.growing(self.spread))

    def repriced(self, market: MarketState) -> "Bond":
        """The bond in another market. The expected payments of an option are left for the caller to renew."""
        if not (self.option or self.indices):
            return self
        indices = tuple(map(market.indices.counterpart, self.indices))
        option = self.option.repriced(market) if self.option else None
        if indices == self.indices and option is self.option:
            return self
        return replace(self, indices=indices, option=option)

    def widened(self, move: float) -> "Bond":
        """The bond at a wider spread, which its option allows for. The expected payments are left for the caller."""
        if not (move and self.is_risky):
            return self
        option = self.option
        if option:
            option = replace(option, contract=WithSpread(option.contract, move))
        return replace(self, spread=self.spread + move, option=option)

    def aged(self, years: float) -> "Bond | None":
        """What is left of the bond this much later, or None if it has been repaid."""
        if self.maturity <= years + MINUTE:
            return None
        if self.option:
            option = self.option.aged(years)
            if not option:
                return None
            balance = option.balance * np.exp(self.spread * years)
            return replace(self, option=replace(option, balance=balance))

        index_growth = combined_restatement_factor(self.indices, years)
        book_values = self.book_values
        if book_values:
            amortisation = (book_values.at_maturity - book_values.today) * years / self.maturity
            book_values = BookValues(
                today=index_growth * (book_values.today + amortisation),
                at_maturity=index_growth * book_values.at_maturity,
            )
        reset_times = np.unique(np.maximum(self.reset_times - years, 0))
        fixed_flows = self.fixed_flows.aged(years).scaled(index_growth)
        return replace(self, fixed_flows=fixed_flows, reset_times=reset_times, book_values=book_values)

    def paid_within(self, years: float, curve: Curve) -> float:
        """What the bond pays up to a later day, in the spec's currency and with interest, on today's forward curve.

        Interest at the short rate on a balance B, from s to t, is worth B (v(s) - v(t)) today, where v is the discount
        factor in the bond's own currency.
        """

        def discount_factors(times: Vector) -> Vector:
            return curve.discount(times) * expected_growth(self.indices, times)

        flows = self.option.paid_within(years).growing(self.spread) if self.option else self.fixed_flows
        is_due = flows.times <= years + MINUTE
        fixed_value = flows.amounts[is_due] @ discount_factors(flows.times[is_due])

        reset_times = np.minimum(self.reset_times, years)
        floating_value = -self.floating_balance * np.diff(discount_factors(reset_times)).sum()
        return float((fixed_value + floating_value) / curve.discount(np.array([years]))[0])


def cash_as_bond(amount: float, until: float, indices: tuple[Index, ...] = ()) -> Bond:
    """Cash that is held among the bonds, and earns the short rate until a last date."""
    return Bond(
        CashFlows.of([until], [amount]),
        rating=GOVERNMENT,
        indices=indices,
        floating_balance=amount,
        reset_times=np.array([0.0, until]),
        book_values=BookValues(today=amount, at_maturity=amount),
        bond_class=BondClass(Debt.CASH),
        is_backing_cash=not indices,
    )
