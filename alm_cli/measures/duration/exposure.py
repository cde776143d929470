"""Each part of the balance sheet as an exposure to interest rates, with its duration moments and sensitivities."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assets.fund import BONDS
from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.balance_sheet.valuation import Valuation
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.adjustments import SpreadCurve
from alm_cli.curves.curve import Curve
from alm_cli.measures.duration.discounted_flows import DiscountedFlows
from alm_cli.memo import Memo
from alm_cli.options.position import Position
from alm_cli.scenarios.stress import Stress

_OPTION_SHIFT = 0.001
"""The shift each way, of 10 basis points, at which options are repriced for their finite differences."""
_ANY_TERM = (0.0,)
"""A shift that is given at a single term is parallel."""
_MOST_VALUATIONS_REMEMBERED = 1000


class Sensitivities(NamedTuple):
    """How a value moves along a shift of continuous rates, per unit of the shift."""

    money_duration: float
    """The first derivative, negated."""
    money_convexity: float
    """The second derivative."""


class OptionHolding(NamedTuple):
    """Some units of a contract that responds to rates."""

    units: float
    option: Position


class _ShiftedValuations:
    """The balance sheet's valuations as its continuous rates are shifted. Every segment shares them."""

    def __init__(self, sheet: BalanceSheet) -> None:
        self._sheet = sheet
        self._memo = Memo(_MOST_VALUATIONS_REMEMBERED)

    def after_shifts(self, shifts: Vector, terms: Sequence[float]) -> tuple[Curve, Valuation]:
        """The market's curve and the valuation, when the rates at these terms are shifted by these amounts."""

        def shift_curve(curve: Curve) -> Curve:
            return SpreadCurve(curve, np.array(terms), shifts, "continuous")

        shifted_curve = shift_curve(self._sheet.market.curve)

        def revalue() -> Valuation:
            sheet = replace(self._sheet, basis=self._sheet.basis.moved(shift_curve))
            return sheet.stressed(Stress(curve=shifted_curve)).value()

        return shifted_curve, self._memo.get((shifts.tobytes(), tuple(terms)), revalue)


@dataclass(frozen=True, eq=False)
class RateExposure:
    """A part of the balance sheet, such as a block, the assets or the surplus."""

    curve: Curve
    priced_flows: CashFlows
    """The flows whose value on today's curve is this part's value. They include the options' expected flows."""
    options: Sequence[OptionHolding]
    actual_flows: Sequence[DiscountedFlows]
    """The same flows as they will be paid, with no volatility adjustment folded into them."""
    valuations: _ShiftedValuations
    value_in: Callable[[Valuation], float]
    """Picks this part's value out of a valuation of the whole balance sheet."""

    @property
    def value(self) -> float:
        return self.money_moment(0)

    @property
    def discount(self) -> float:
        """The undiscounted amount less the present value."""
        undiscounted = sum(float(part.flows.amounts.sum()) for part in self.actual_flows)
        return undiscounted - self.value

    @cached_property
    def fixed_flows(self) -> CashFlows:
        """The flows that do not respond to rates."""
        less_options = [option.expected.scaled(-units) for units, option in self.options]
        return CashFlows.total([self.priced_flows, *less_options])

    def money_moment(self, order: int) -> float:
        """The sum of time^order * present value over the flows. Divided by the value, it is a duration moment."""
        flows = self.priced_flows
        return self.curve.value(CashFlows(flows.times, flows.amounts * flows.times**order))

    def value_after_shift(self, shift: float) -> float:
        """The value after a parallel shift of continuous rates, with any options priced again."""
        _, valuation = self.valuations.after_shifts(np.array([shift]), _ANY_TERM)
        return self.value_in(valuation)

    def parallel_sensitivities(self) -> Sensitivities:
        return self.sensitivities(np.ones(1), _ANY_TERM)

    def sensitivities(self, direction: Vector, terms: Sequence[float]) -> Sensitivities:
        """The sensitivities to a shift that moves the rate at each term by `direction`, and in a line between terms.

        Those of the fixed flows are exact. Only the options' are found by central differences.
        """
        times = self.fixed_flows.times
        present_values = self.fixed_flows.amounts * self.curve.discount(times)
        log_price_falls = times * np.interp(times, terms, direction)
        money_duration = float(present_values @ log_price_falls)
        money_convexity = float(present_values @ log_price_falls**2)

        if self.options:
            if_up = self._value_of_options(direction * _OPTION_SHIFT, terms)
            if_level = self._value_of_options(direction * 0, terms)
            if_down = self._value_of_options(direction * -_OPTION_SHIFT, terms)
            money_duration += (if_down - if_up) / (2 * _OPTION_SHIFT)
            money_convexity += (if_up - 2 * if_level + if_down) / _OPTION_SHIFT**2
        return Sensitivities(money_duration, money_convexity)

    def _value_of_options(self, shifts: Vector, terms: Sequence[float]) -> float:
        curve, valuation = self.valuations.after_shifts(shifts, terms)
        return self.value_in(valuation) - curve.value(self.fixed_flows)


def rate_exposures(sheet: BalanceSheet) -> dict[str, RateExposure]:
    """The exposure of each segment of the book, the `total` among them, and then of the `assets` and the `surplus`."""
    valuations = _ShiftedValuations(sheet)
    exposures = {segment: _of_liabilities(sheet, segment, valuations) for segment in sheet.book.segments}
    exposures["assets"] = _of_assets(sheet, valuations)
    exposures["surplus"] = _of_surplus(exposures["assets"], exposures["total"])
    return exposures


def _of_liabilities(sheet: BalanceSheet, segment: str, valuations: _ShiftedValuations) -> RateExposure:
    """The exposure of one segment of the book."""
    book = sheet.book
    block_names = book.segments[segment]
    if sheet.basis.adjustments:
        actual_flows = [DiscountedFlows(sheet.curve_of(name), book.blocks[name].expected) for name in block_names]
    else:
        actual_flows = [DiscountedFlows(sheet.market.curve, book.expected_of(segment))]
    return RateExposure(
        curve=sheet.market.curve,
        priced_flows=sheet.priced_flows(segment),
        options=[OptionHolding(1.0, book.options[name]) for name in block_names if name in book.options],
        actual_flows=actual_flows,
        valuations=valuations,
        value_in=partial(Valuation.of_blocks, names=block_names),
    )


def _of_assets(sheet: BalanceSheet, valuations: _ShiftedValuations) -> RateExposure:
    """The exposure of the assets. Everything but the bonds counts as cash today."""
    fund = sheet.fund
    curve = sheet.market.curve
    other_assets = CashFlows.of([0.0], [fund.market_value * (1 - fund.weights.get(BONDS, 0))])
    flows = CashFlows.total([fund.priced_flows(curve), other_assets])
    return RateExposure(
        curve=curve,
        priced_flows=flows,
        options=[OptionHolding(fund.bond_scale(curve), option) for option in fund.options],
        actual_flows=[DiscountedFlows(curve, flows)],
        valuations=valuations,
        value_in=attrgetter("assets"),
    )


def _of_surplus(assets: RateExposure, liabilities: RateExposure) -> RateExposure:
    """The exposure of the assets less the liabilities."""
    options_owed = [OptionHolding(-units, option) for units, option in liabilities.options]
    flows_owed = [DiscountedFlows(curve, flows.scaled(-1)) for curve, flows in liabilities.actual_flows]
    return RateExposure(
        curve=assets.curve,
        priced_flows=CashFlows.total([assets.priced_flows, liabilities.priced_flows.scaled(-1)]),
        options=[*assets.options, *options_owed],
        actual_flows=[*assets.actual_flows, *flows_owed],
        valuations=assets.valuations,
        value_in=attrgetter("surplus"),
    )
