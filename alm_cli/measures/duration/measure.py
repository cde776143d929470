"""Durations of the liabilities, the assets and the surplus (Halliwell, sections 2 to 5).

    duration moment of order n = sum of time^n * present value / value

The Macaulay duration and the convexity are the first two moments. The effective duration and convexity are the
derivatives of value along a parallel shift of continuous rates, over the value, with options priced again.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import factorial, log

import numpy as np

from alm_cli.arrays import running_sum
from alm_cli.assets.fund import BONDS, CASH
from alm_cli.cash_flows import CashFlows
from alm_cli.findings import Detail, Figure, Finding, figure
from alm_cli.measures.duration.exposure import RateExposure, Sensitivities, rate_exposures
from alm_cli.measures.duration.redington import redington_conditions
from alm_cli.measures.measure import Measure
from alm_cli.scenarios.rates.new_york import new_york_7
from alm_cli.simulation.projection import Observations, Projection
from alm_cli.simulation.sample import Sample

_PROFILE_SHIFTS = np.arange(-6, 7) / 200
"""The shifts in the table `rate_profile`: every half point, up to three points each way."""
_BASIS_POINTS = 1e4
_NO_RATIOS = "The value is zero, or a surplus is negative, so a ratio to it means nothing. Use money_duration."


@dataclass(frozen=True)
class _SegmentRows:
    """Makes the rows of one segment."""

    segment: str
    value: float
    has_ratios: bool
    """Whether a ratio to the segment's value has any meaning."""
    note: str

    def ratio(self, name: str, amount: float, method: str = "", scenario: str = "") -> Figure:
        """The row for an amount divided by the segment's value."""
        if not self.has_ratios:
            return figure(name, method, None, segment=self.segment, scenario=scenario, note=_NO_RATIOS)
        return figure(name, method, amount / self.value, segment=self.segment, scenario=scenario, note=self.note)


@dataclass(frozen=True, eq=False)
class Durations(Measure):
    """The sensitivity of each part of the balance sheet to interest rates."""

    order: int
    """The order of the highest duration moment."""
    key_rates: tuple[float, ...]
    """The terms of the key rates, in years."""
    shifts: tuple[float, ...]
    """The parallel shifts of continuous rates for which the change in value is reported."""

    def report(self, projection: Projection, sample: Sample, observations: Observations) -> Iterator[Finding]:
        """The figures of each segment, the assets and the surplus; two balance sheets; and Redington's conditions."""
        exposures = rate_exposures(projection.sheet)
        assets = exposures["assets"]
        liabilities = exposures["total"]
        yield figure("market_value", "", assets.value - liabilities.value, segment="surplus")

        for segment, exposure in exposures.items():
            yield from self._report_segment(projection, segment, exposure)

        # The discount is either netted from the liabilities or shown as an asset.
        for method, discount_shown in (("net_liabilities", 0.0), ("gross_assets", liabilities.discount)):
            yield figure("balance_sheet", method, assets.value + discount_shown, segment="assets")
            yield figure("balance_sheet", method, liabilities.value + discount_shown)
        yield from redington_conditions(assets, liabilities)

    def _report_segment(self, projection: Projection, segment: str, exposure: RateExposure) -> Iterator[Finding]:
        """All the figures of one part of the balance sheet."""
        rows = _SegmentRows(segment, exposure.value, _has_ratios(segment, exposure), _sectors_note(projection, segment))
        sensitivities = exposure.parallel_sensitivities()
        yield from self._durations(rows, exposure, sensitivities)
        yield from self._key_rate_durations(rows, exposure)
        yield rows.ratio("time_of_immunity", sensitivities.money_duration)
        yield from self._value_changes(rows, exposure, sensitivities)
        yield _rate_profile(segment, exposure)
        if segment == "surplus":
            return

        yield from _discount(segment, exposure)
        if rows.has_ratios:
            yield from _total_return(segment, exposure)
        if exposure.options:
            yield from _scenario_durations(projection, segment, exposure)

    def _durations(self, rows: _SegmentRows, exposure: RateExposure, sensitivities: Sensitivities) -> Iterator[Finding]:
        """The duration moments, and the modified, effective and money durations."""
        if rows.segment in ("assets", "surplus"):  # The central estimate gives the liabilities'.
            yield rows.ratio("macaulay_duration", exposure.money_moment(1))
        yield rows.ratio("convexity", exposure.money_moment(2))
        for order in range(1, self.order + 1):
            yield rows.ratio("duration_moment", exposure.money_moment(order), method=f"order_{order}")
        modified_money_duration = sum(part.modified_money_duration() for part in exposure.actual_flows)
        yield rows.ratio("modified_duration", modified_money_duration)
        yield rows.ratio("effective_duration", sensitivities.money_duration)
        yield rows.ratio("effective_convexity", sensitivities.money_convexity)
        yield figure("money_duration", "", sensitivities.money_duration, segment=rows.segment, note=rows.note)
        yield figure("money_convexity", "", sensitivities.money_convexity, segment=rows.segment, note=rows.note)

    def _key_rate_durations(self, rows: _SegmentRows, exposure: RateExposure) -> Iterator[Finding]:
        directions = np.eye(len(self.key_rates))
        for term, direction in zip(self.key_rates, directions, strict=True):
            money_duration = exposure.sensitivities(direction, self.key_rates).money_duration
            scenario = f"{term:g}y"
            yield rows.ratio("key_rate_duration", money_duration, scenario=scenario)
            yield figure("key_rate_money_duration", "", money_duration, segment=rows.segment, scenario=scenario)

    def _value_changes(
        self, rows: _SegmentRows, exposure: RateExposure, sensitivities: Sensitivities
    ) -> Iterator[Finding]:
        """The change in value under each shift, by a Taylor series and by revaluation, and the time of immunity.

            Taylor series    = sum over n of money moment(n) * (-shift)^n / n!
            time of immunity = -ln(shifted value / value) / shift

        At that time the accumulated value is the same with the shift as without (section 4). With options, the series
        has only the money duration and convexity.
        """
        if exposure.options:
            coefficients = [sensitivities.money_duration, sensitivities.money_convexity][: self.order]
        else:
            coefficients = [exposure.money_moment(order) for order in range(1, self.order + 1)]

        segment = rows.segment
        for shift in self.shifts:
            direction = "up" if shift > 0 else "down"
            scenario = f"{direction}_{abs(shift) * _BASIS_POINTS:g}bp"
            terms = [coefficient * (-shift) ** n / factorial(n) for n, coefficient in enumerate(coefficients, 1)]
            shifted_value = exposure.value_after_shift(shift)
            yield figure("value_change", "taylor", sum(terms), segment=segment, scenario=scenario)
            yield figure("value_change", "revaluation", shifted_value - rows.value, segment=segment, scenario=scenario)
            if rows.has_ratios and shifted_value / rows.value > 0:
                time_of_immunity = -log(shifted_value / rows.value) / shift
                yield figure("time_of_immunity", "", time_of_immunity, segment=segment, scenario=scenario)


def _has_ratios(segment: str, exposure: RateExposure) -> bool:
    flows = exposure.priced_flows
    gross_value = exposure.curve.value(CashFlows(flows.times, abs(flows.amounts)))
    is_zero = abs(exposure.value) <= 1e-9 * gross_value
    is_deficit = segment == "surplus" and exposure.value < 0
    return not (is_zero or is_deficit)


def _sectors_note(projection: Projection, segment: str) -> str:
    other_sectors = projection.fund.weights.keys() - {BONDS, CASH}
    if segment in ("assets", "surplus") and other_sectors:
        return "Sectors other than bonds are taken not to move with rates."
    return ""


def _rate_profile(segment: str, exposure: RateExposure) -> Detail:
    values = np.array([exposure.value_after_shift(shift) for shift in _PROFILE_SHIFTS])
    columns = {"shift": _PROFILE_SHIFTS, "present_value": values}
    return Detail("rate_profile", {"segment": [segment] * len(values), **columns})


def _discount(segment: str, exposure: RateExposure) -> Iterator[Finding]:
    """The discount, and the present value of the interest on the amount still unpaid. They are equal (section 3)."""
    investment_income = sum(part.investment_income() for part in exposure.actual_flows)
    yield figure("discount", "", exposure.discount, segment=segment)
    yield figure("discount", "investment_income", investment_income, segment=segment)


def _total_return(segment: str, exposure: RateExposure) -> Iterator[Finding]:
    """The return over a year in which the curve keeps its shape, which is appreciation plus yield (section 2)."""
    value = exposure.value
    year_yield = sum(part.yield_in_coming_year() for part in exposure.actual_flows)
    appreciation = sum(part.value_after_one_year() for part in exposure.actual_flows) - value
    yield figure("total_return", "", (year_yield + appreciation) / value, segment=segment)
    yield figure("total_return", "appreciation", appreciation / value, segment=segment)
    yield figure("total_return", "yield", year_yield / value, segment=segment)


def _scenario_durations(projection: Projection, segment: str, exposure: RateExposure) -> Iterator[Finding]:
    """The Macaulay duration of the flows that each of the New York 7 brings about, discounted a step at a time."""
    times = projection.grid.times
    fixed_flows = projection.amounts_on_grid(exposure.fixed_flows)
    durations = []
    for name, scenario in new_york_7(projection.curve).items():
        rates = scenario.paths(projection.curve, times)
        option_flows = sum(units * option.project_in_scenario(rates).paid[:, 0] for units, option in exposure.options)
        one_step_log_prices = rates.bonds.log_price(slice(-1), times[1:])
        discount_factors = np.exp(running_sum(one_step_log_prices)[:, 0])
        present_values = (fixed_flows + option_flows) * discount_factors
        duration = float(times @ present_values / present_values.sum())
        durations.append(duration)
        yield figure("scenario_duration", "", duration, segment=segment, scenario=name)
    yield figure("scenario_duration", "average", float(np.mean(durations)), segment=segment)
