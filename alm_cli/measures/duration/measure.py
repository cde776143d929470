"""Durations of the liabilities, the assets and the surplus, and Redington's conditions (Halliwell)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from math import factorial, log
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Vector, running_sum
from alm_cli.assets.fund import BONDS, CASH
from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.balance_sheet.valuation import Valuation
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.adjustments import SpreadCurve
from alm_cli.curves.curve import Curve
from alm_cli.findings import Detail, Finding, figure
from alm_cli.measures.measure import Measure
from alm_cli.memo import Memo
from alm_cli.options.position import Position
from alm_cli.scenarios.rates.new_money import new_york_7
from alm_cli.scenarios.stress import Stress
from alm_cli.simulation.projection import Observations, Projection
from alm_cli.simulation.sample import Sample

_NUDGE = 0.001
_PROFILE = np.arange(-6, 7) / 200
_MATCHED = 0.05  # Years of duration.


def key_rate_shares(key_rates: Sequence[float], times: Vector) -> list[Vector]:
    """How far each key rate moves the zero rate at each time. Together they make a parallel shift."""
    return [np.interp(times, key_rates, unit) for unit in np.eye(len(key_rates))]


class _Shifts:
    """The balance sheet's valuations as its continuous rates are shifted. Every segment shares them."""

    def __init__(self, sheet: BalanceSheet) -> None:
        self._sheet = sheet
        self._memo = Memo(1000)

    def valued(self, shifts: Vector, terms: Sequence[float]) -> tuple[Curve, Valuation]:
        def shifted(curve: Curve) -> Curve:
            return SpreadCurve(curve, np.array(terms), shifts, "continuous")

        def value() -> Valuation:
            return replace(self._sheet, basis=self._sheet.basis.moved(shifted)).stressed(Stress(curve=curve)).value()

        curve = shifted(self._sheet.market.curve)
        return curve, self._memo.get((shifts.tobytes(), tuple(terms)), value)


class _Stream(NamedTuple):
    """Some payments as they will be made, and the curve that discounts them."""

    curve: Curve
    flows: CashFlows

    def modified_money_duration(self) -> float:
        times = self.flows.times
        per_annual_rate = times / (1 + self.curve.zero_rate(times, "annual"))
        return self.curve.value(CashFlows(times, self.flows.amounts * per_annual_rate))

    def investment_income(self) -> float:
        """The present value of the interest that is earned on the amount still unpaid."""
        unpaid = np.cumsum(self.flows.amounts[::-1])[::-1]
        return float(-np.diff(self.curve.discount(self.flows.times), prepend=1.0) @ unpaid)

    def coming_year(self) -> tuple[float, float]:
        """What is paid in the year, and the value at its end, if the curve keeps its shape.

        What is in hand today earns the one-year rate.
        """
        curve, flows = self
        later, today = flows.times > 1 + MINUTE, float(flows.amounts[flows.times == 0].sum())
        paid = float(flows.amounts[~later].sum()) - today + today * float(curve.zero_rate(np.ones(1), "annual")[0])
        return paid, curve.value(CashFlows(flows.times[later] - 1, flows.amounts[later])) + today


@dataclass(frozen=True, eq=False)
class Exposure:
    """A part of the balance sheet: its flows as priced on today's curve, and the multiples of options among them."""

    curve: Curve
    flows: CashFlows
    options: Sequence[tuple[float, Position]]
    shifts: _Shifts
    value_in: Callable[[Valuation], float]
    streams: Sequence[_Stream]
    """The same flows, with no volatility adjustment folded into them."""

    @property
    def discount(self) -> float:
        return sum(float(stream.flows.amounts.sum()) for stream in self.streams) - self.moment(0)

    def moment(self, order: int) -> float:
        return self.curve.value(CashFlows(self.flows.times, self.flows.amounts * self.flows.times**order))

    def repriced(self, shift: float) -> float:
        return self.value_in(self.shifts.valued(np.array([shift]), (0.0,))[1])

    def sensitivities(self, unit: Vector, terms: Sequence[float] = (0.0,)) -> tuple[float, float]:
        """Minus the first derivative of value along a shift, and the second. Only the options' are by differences."""
        reach = self.plain.times * np.interp(self.plain.times, terms, unit)
        values = self.plain.amounts * self.curve.discount(self.plain.times)
        slope, bend = float(values @ reach), float(values @ reach**2)
        if self.options:
            up, level, down = (self._options_after(unit * nudge, terms) for nudge in (_NUDGE, 0, -_NUDGE))
            slope += (down - up) / (2 * _NUDGE)
            bend += (up - 2 * level + down) / _NUDGE**2
        return slope, bend

    @cached_property
    def plain(self) -> CashFlows:
        return CashFlows.total([self.flows, *(option.expected.scaled(-size) for size, option in self.options)])

    def _options_after(self, shifts: Vector, terms: Sequence[float]) -> float:
        curve, valuation = self.shifts.valued(shifts, terms)
        return self.value_in(valuation) - curve.value(self.plain)


@dataclass(frozen=True, eq=False)
class Durations(Measure):
    order: int
    key_rates: tuple[float, ...]
    shifts: tuple[float, ...]

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        """For each segment, the assets and the surplus; then the two balance sheets, and Redington's conditions."""
        exposures = _exposures(projection)
        liabilities, assets = exposures["total"], exposures["assets"]
        surplus = assets.moment(0) - liabilities.moment(0)
        yield figure("market_value", "", surplus, segment="surplus")
        for segment, exposure in exposures.items():
            value, why = exposure.moment(0), ""
            gross = projection.curve.value(CashFlows(exposure.flows.times, abs(exposure.flows.amounts)))
            if abs(value) <= 1e-9 * gross or (segment == "surplus" and value < 0):
                why = "The value is zero, or a surplus is negative, so a ratio to it means nothing. Use money_duration."
            yield from self._of_segment(segment, exposure, why, _note(projection, segment))
            if segment != "surplus":
                yield from _discount(segment, exposure)
                yield from () if why else _returns(segment, exposure)
                yield from _by_scenario(segment, exposure, projection) if exposure.options else ()
        for method, extra in ("net_liabilities", 0.0), ("gross_assets", liabilities.discount):
            yield figure("balance_sheet", method, assets.moment(0) + extra, segment="assets")
            yield figure("balance_sheet", method, liabilities.moment(0) + extra)
        yield from _redington(assets, liabilities)

    def _of_segment(self, segment: str, exposure: Exposure, why: str, note: str) -> Iterator[Finding]:
        """Moments, key rates and shifts. `why` says why a ratio to this segment's value has no meaning, if so."""
        value, row = exposure.moment(0), partial(figure, segment=segment)

        def ratio(measure: str, amount: float, method: str = "", scenario: str = "") -> Finding:
            return row(measure, method, None if why else amount / value, scenario=scenario, note=why or note)

        money, curvature = exposure.sensitivities(np.ones(1))
        if segment in ("assets", "surplus"):  # The central estimate gives the liabilities'.
            yield ratio("macaulay_duration", exposure.moment(1))
        yield ratio("convexity", exposure.moment(2))
        yield from (ratio("duration_moment", exposure.moment(n), f"order_{n}") for n in range(1, self.order + 1))
        yield ratio("modified_duration", sum(stream.modified_money_duration() for stream in exposure.streams))
        yield from (ratio("effective_duration", money), ratio("effective_convexity", curvature))
        yield from (row("money_duration", "", money, note=note), row("money_convexity", "", curvature, note=note))
        for term, unit in zip(self.key_rates, np.eye(len(self.key_rates)), strict=True):
            part = exposure.sensitivities(unit, self.key_rates)[0]
            yield ratio("key_rate_duration", part, scenario=f"{term:g}y")
            yield row("key_rate_money_duration", "", part, scenario=f"{term:g}y")
        yield ratio("time_of_immunity", money)
        slopes = [money, curvature] if exposure.options else [exposure.moment(n + 1) for n in range(self.order)]
        for shift in self.shifts:
            name = f"{'up' if shift > 0 else 'down'}_{abs(shift) * 1e4:g}bp"
            moved = exposure.repriced(shift)
            series = sum(slope * (-shift) ** n / factorial(n) for n, slope in enumerate(slopes[: self.order], 1))
            yield row("value_change", "taylor", series, scenario=name)
            yield row("value_change", "revaluation", moved - value, scenario=name)
            if not why and moved / value > 0:
                yield row("time_of_immunity", "", -log(moved / value) / shift, scenario=name)
        values = np.array([exposure.repriced(shift) for shift in _PROFILE])
        yield Detail("rate_profile", {"segment": [segment] * len(values), "shift": _PROFILE, "present_value": values})


def _exposures(projection: Projection) -> dict[str, Exposure]:
    sheet, book, fund, curve = projection.sheet, projection.book, projection.fund, projection.curve
    shifts = _Shifts(sheet)
    exposures = {}
    for segment, names in book.segments.items():
        options = [(1.0, book.options[name]) for name in names if name in book.options]
        value_in = partial(Valuation.of_blocks, names=names)
        exposures[segment] = Exposure(
            curve, sheet.priced_flows(segment), options, shifts, value_in, _streams(sheet, segment)
        )
    others = CashFlows.of([0.0], [fund.market_value * (1 - fund.weights.get(BONDS, 0))])
    held = CashFlows.total([fund.priced_flows(curve), others])
    options = [(fund.bond_scale(curve), option) for option in fund.options]
    exposures["assets"] = Exposure(curve, held, options, shifts, attrgetter("assets"), [_Stream(curve, held)])
    net = CashFlows.total([held, exposures["total"].flows.scaled(-1)])
    owed = [(-size, option) for size, option in exposures["total"].options]
    streams = [_Stream(curve, held), *(_Stream(own, flows.scaled(-1)) for own, flows in exposures["total"].streams)]
    return exposures | {"surplus": Exposure(curve, net, options + owed, shifts, attrgetter("surplus"), streams)}


def _streams(sheet: BalanceSheet, segment: str) -> list[_Stream]:
    if not sheet.basis.adjustments:
        return [_Stream(sheet.market.curve, sheet.book.expected_of(segment))]
    return [_Stream(sheet.curve_of(name), sheet.book.blocks[name].expected) for name in sheet.book.segments[segment]]


def _note(projection: Projection, segment: str) -> str:
    has_others = segment in ("assets", "surplus") and projection.fund.weights.keys() - {BONDS, CASH}
    return "Sectors other than bonds are taken not to move with rates." if has_others else ""


def _discount(segment: str, exposure: Exposure) -> Iterator[Finding]:
    """The discount is also the present value of the interest earned on the amount still unpaid."""
    income = sum(stream.investment_income() for stream in exposure.streams)
    yield figure("discount", "", exposure.discount, segment=segment)
    yield figure("discount", "investment_income", income, segment=segment)


def _returns(segment: str, exposure: Exposure) -> Iterator[Finding]:
    value = exposure.moment(0)
    paid, later_value = map(sum, zip(*(stream.coming_year() for stream in exposure.streams), strict=True))
    change = later_value - value
    for method, amount in ("", paid + change), ("appreciation", change), ("yield", paid):
        yield figure("total_return", method, amount / value, segment=segment)


def _by_scenario(segment: str, exposure: Exposure, projection: Projection) -> Iterator[Finding]:
    """The Macaulay duration of the flows that each of the New York 7 brings about, discounted a step at a time."""
    times, durations = projection.grid.times, []
    plain = projection.place(exposure.plain)
    for name, scenario in new_york_7(projection.curve).items():
        rates = scenario.paths(projection.curve, times)
        flows = plain + sum(size * option.in_scenario(rates).paid[:, 0] for size, option in exposure.options)
        values = flows * np.exp(running_sum(rates.bonds.log_price(slice(-1), times[1:]))[:, 0])
        durations.append(float(times @ values / values.sum()))
        yield figure("scenario_duration", "", durations[-1], segment=segment, scenario=name)
    yield figure("scenario_duration", "average", float(np.mean(durations)), segment=segment)


def _redington(assets: Exposure, liabilities: Exposure) -> Iterator[Finding]:
    """The assets must be worth the liabilities, have the duration required, and at least the convexity."""
    held, owed = assets.moment(0), liabilities.moment(0)
    (duration, convexity), (needed, least) = (part.sensitivities(np.ones(1)) for part in (assets, liabilities))
    for method, base in ("surplus_amount", held), ("surplus_ratio", owed):
        row = partial(figure, segment="assets")
        if min(held, owed) <= 0:
            yield row("required_duration", method, None, note="It needs assets and liabilities of positive value.")
            continue
        yield row("required_duration", method, needed / base)
        yield row("required_convexity", method, least / base)
        gap = duration / held - needed / base
        faults = {
            "the assets are worth less than the liabilities": held < owed * (1 - 1e-9),
            f"their duration is {gap:+.2f} years from the one required": abs(gap) > _MATCHED,
            "their convexity is below the one required": convexity / held < least / base - 1e-9,
        }
        failed = "; ".join(fault for fault, fails in faults.items() if fails)
        yield figure("immunised", method, float(not failed), segment="surplus", note=f"No: {failed}." if failed else "")
