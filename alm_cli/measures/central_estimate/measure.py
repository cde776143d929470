"""The two central estimates, and the duration, of the book and of each block (Taylor 1990, sections 4.1 and 7.3).

The risk-free central estimate is the sum of each expected payment times the curve's discount factor (eq. 4.1.3). The
asset-mix one is the amount of assets that exactly runs off those payments if each sector earns its expected return
(eq. 7.3.7).
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.curves.fitted import FittedCurve
from alm_cli.errors import listing
from alm_cli.findings import Caution, Detail, Estimate, Figure, Finding, figure, notes
from alm_cli.measures.central_estimate.extrapolation import extrapolated_shares, forward_jump_caution
from alm_cli.measures.measure import Measure
from alm_cli.options.position import Position
from alm_cli.simulation.projection import Observations, Projection
from alm_cli.simulation.sample import Sample

_NEGLIGIBLE_SHARE_OF_VALUE = 1e-3


@dataclass(frozen=True, eq=False)
class CentralEstimate(Measure):
    """The figures that every run has, with the tables of its curve, its cash flows and its blocks."""

    fitted_curve: FittedCurve
    curve_findings: Sequence[Finding]
    """The diagnostics and tables from fitting the curve, which are passed on with the figures."""

    def report(self, projection: Projection, sample: Sample, observations: Observations) -> Iterator[Finding]:
        """Each segment's figures and the assets' value, followed by warnings and tables."""
        for segment in projection.book.segments:
            yield from _segment_figures(projection, segment, self.fitted_curve.note)
        yield _market_value_of_assets(projection)

        last_quoted_term = self.fitted_curve.extrapolated_from
        if last_quoted_term:
            yield from extrapolated_shares(projection, last_quoted_term)
            yield from forward_jump_caution(projection, last_quoted_term)
        yield from _late_payment_caution(projection)

        yield from self.curve_findings
        yield from _cash_flow_tables(projection)
        for name, block in projection.book.blocks.items():
            if block.reports:
                yield from block.reports.details(name, block.source_curve(projection.sheet.curve_of(name)))
        if projection.fund.bonds and projection.fund.bonds.reconciliation:
            yield projection.fund.bonds.reconciliation


def _segment_figures(projection: Projection, segment: str, curve_note: str) -> Iterator[Finding]:
    """The figures of one segment, which is a block, a table of several blocks, or the total."""
    book = projection.book
    flows = book.expected_of(segment)
    risk_free_value = projection.sheet.value().of_blocks(book.segments[segment])
    options = [option for name, option in book.options.items() if segment in ("total", name)]

    group_note = f"The sum of {listing(book.groups[segment], 4)}." if segment in book.groups else ""
    options_note = ""
    if any(not option.dynamics for option in options):
        options_note = "With rates certain or from a file, its options have no time value."
    risk_free_note = notes(curve_note, group_note, options_note)

    yield figure("undiscounted_liability", "", float(flows.amounts.sum()), segment=segment)
    yield figure("central_estimate", "risk_free", risk_free_value, segment=segment, note=risk_free_note)
    yield from _reinsurance_figures(projection, segment, net_value=risk_free_value)
    if options:
        yield figure("time_value_of_options", "", _time_value(projection, options), segment=segment)
    yield figure("central_estimate", "asset_mix", projection.run_off_value(flows), segment=segment, note=curve_note)

    duration, duration_note = _macaulay_duration(projection, segment, risk_free_value)
    if options:
        duration_note = (
            "The payments respond to rates, so this is not their sensitivity. The measure duration gives that."
        )
    yield figure("macaulay_duration", "", duration, segment=segment, note=duration_note)


def _reinsurance_figures(projection: Projection, segment: str, net_value: float) -> Iterator[Finding]:
    """The reinsurance recoverable and the gross central estimate, if anything in the segment is ceded."""
    recoverables = []
    relative_errors = []
    for name in projection.book.segments[segment]:
        ceded = projection.book.blocks[name].ceded
        if ceded:
            recoverables.append(projection.sheet.curve_of(name).value(ceded.flows))
            relative_errors.append(ceded.relative_error)
    if not recoverables:
        return

    recoverable = float(np.sum(recoverables))
    std_error = float(np.linalg.norm(np.multiply(recoverables, relative_errors)))  # The errors are independent.
    yield figure("reinsurance_recoverable", "risk_free", Estimate(recoverable, std_error or None), segment=segment)
    yield figure("gross_central_estimate", "risk_free", net_value + recoverable, segment=segment)


def _time_value(projection: Projection, options: Sequence[Position]) -> float:
    """The options' value, less what it would be if rates had no volatility."""
    curve = projection.sheet.basis.curve(projection.sheet.market)
    time_values = []
    for option in options:
        at_certain_rates = replace(option, dynamics=None)
        time_values.append(curve.value(option.expected) - curve.value(at_certain_rates.expected))
    return sum(time_values)


def _macaulay_duration(projection: Projection, segment: str, value: float) -> tuple[float | None, str]:
    """The mean time of payment weighted by present value, or None if the value is zero; and the note for its row."""
    flows = projection.sheet.priced_flows(segment)
    present_values = flows.amounts * projection.curve.discount(flows.times)
    if abs(value) <= 1e-10 * abs(present_values).sum():
        return None, "The present value is zero, so there is no duration."

    rounding_error = 1e-9 * abs(flows.amounts).max()
    has_income_and_outgo = flows.amounts.min() < -rounding_error and flows.amounts.max() > rounding_error
    note = "Income is netted against outgo, so this is not an average payment time." if has_income_and_outgo else ""
    return float(np.sum(flows.times * present_values)) / value, note


def _market_value_of_assets(projection: Projection) -> Figure:
    note = ""
    if any(not option.dynamics for option in projection.fund.options):
        note = "With rates certain or from a file, options have no time value."
    return figure("market_value", "", projection.fund.market_value, segment="assets", note=note)


def _late_payment_caution(projection: Projection) -> Iterator[Caution]:
    """Warns if a tiny late payment sets the horizon under buy and hold, where nothing is sold until the last one."""
    if projection.sells or not projection.economy.factors:
        return
    flows = projection.book.expected
    effective_end = projection.curve.nearly_all_paid_by(flows, _NEGLIGIBLE_SHARE_OF_VALUE)
    if effective_end < flows.end / 2:
        yield Caution(
            f"Under buy_and_hold the assets are held to the horizon of the last payment, at {flows.end:.4g} years, "
            f"although all but a thousandth of the value is paid by {effective_end:.4g}. That moves the asset-mix "
            "central estimate and the PAD. Remove the late payments if they are not real, or use  "
            "strategy: constant_mix"
        )


def _cash_flow_tables(projection: Projection) -> Iterator[Detail]:
    """The rows of the table `cash_flows`: each block's expected payments, and then the bonds'."""
    block_flows = {name: block.expected for name, block in projection.book.blocks.items()}
    for segment, flows in (block_flows | {"assets": projection.bond_flows}).items():
        curve = projection.sheet.curve_of(segment) if segment in block_flows else projection.curve
        discount_factors = curve.discount(flows.times)
        columns = {
            "time": flows.times,
            "amount": flows.amounts,
            "discount_factor": discount_factors,
            "present_value": flows.amounts * discount_factors,
        }
        yield Detail("cash_flows", {"segment": [segment] * len(flows.times), **columns})
