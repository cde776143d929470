"""Both central estimates, and the duration, of the book and of each block (Taylor 1990, sections 4.1 and 7.3)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.curves.fitted import FittedCurve
from alm_cli.errors import listing
from alm_cli.findings import Caution, Detail, Estimate, Finding, figure, notes
from alm_cli.measures.central_estimate.extrapolation import extrapolated_shares, wild_extrapolation
from alm_cli.measures.measure import Measure
from alm_cli.simulation.projection import Observations, Projection
from alm_cli.simulation.sample import Sample


@dataclass(frozen=True, eq=False)
class CentralEstimate(Measure):
    fitted: FittedCurve
    curve_findings: Sequence[Finding]

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        for segment in projection.book.segments:
            yield from _of_segment(projection, segment, self.fitted.note)
        is_certain = any(not option.dynamics for option in projection.fund.options)
        note = "With rates certain or from a file, options have no time value." if is_certain else ""
        yield figure("market_value", "", projection.fund.market_value, segment="assets", note=note)
        if self.fitted.market_end:
            yield from extrapolated_shares(projection, self.fitted.market_end)
            yield from wild_extrapolation(projection, self.fitted.market_end)
        yield from _late_payment_caution(projection)
        yield from self.curve_findings
        yield from _cash_flow_details(projection)
        for name, block in projection.book.blocks.items():
            if block.reports:
                yield from block.reports.details(name, block.own_curve(projection.sheet.curve_of(name)))
        if projection.fund.bonds and projection.fund.bonds.reconciliation:
            yield projection.fund.bonds.reconciliation


def _of_segment(projection: Projection, segment: str, curve_note: str) -> Iterator[Finding]:
    """The flows' value on the curve, and the assets that run them off if each sector earns its expected return."""
    curve, book, row = projection.curve, projection.book, partial(figure, segment=segment)
    sheet, names = projection.sheet, book.segments[segment]
    flows = book.expected_of(segment)
    value = sheet.value().of_blocks(names)
    options = [option for name, option in book.options.items() if segment in ("total", name)]
    parts = f"The sum of {listing(book.groups[segment], 4)}." if segment in book.groups else ""
    certain = (
        "With rates certain or from a file, its options have no time value."
        if any(not o.dynamics for o in options)
        else ""
    )
    yield row("undiscounted_liability", "", float(flows.amounts.sum()))
    yield row("central_estimate", "risk_free", value, note=notes(curve_note, parts, certain))
    if ceded := {name: part for name in names if (part := book.blocks[name].ceded)}:
        worth = np.array([sheet.curve_of(name).value(part.flows) for name, part in ceded.items()])
        error = float(np.linalg.norm(worth * [part.relative_error for part in ceded.values()])) or None
        yield row("reinsurance_recoverable", "risk_free", Estimate(float(worth.sum()), error))
        yield row("gross_central_estimate", "risk_free", value + float(worth.sum()))
    if options:
        basis = sheet.basis.curve(sheet.market)
        cost = sum(basis.value(o.expected) - basis.value(replace(o, dynamics=None).expected) for o in options)
        yield row("time_value_of_options", "", cost)
    yield row("central_estimate", "asset_mix", projection.run_off_value(flows), note=curve_note)
    duration, note = _macaulay_duration(curve, sheet.priced_flows(segment), value)
    if options:
        note = "The payments respond to rates, so this is not their sensitivity. The measure duration gives that."
    yield row("macaulay_duration", "", duration, note=note)


def _macaulay_duration(curve: Curve, flows: CashFlows, value: float) -> tuple[float | None, str]:
    values = flows.amounts * curve.discount(flows.times)
    if abs(value) <= 1e-10 * abs(values).sum():
        return None, "The present value is zero, so there is no duration."
    dust = 1e-9 * abs(flows.amounts).max()
    is_mixed = flows.amounts.min() < -dust and flows.amounts.max() > dust
    note = "Income is netted against outgo, so this is not an average payment time." if is_mixed else ""
    return float(np.sum(flows.times * values)) / value, note


def _late_payment_caution(projection: Projection) -> Iterator[Caution]:
    """Under buy and hold nothing is sold until the last payment, however small that is."""
    if projection.sells or not projection.economy.factors:
        return
    flows = projection.book.expected
    if (end := projection.curve.nearly_all_paid_by(flows, 1e-3)) < flows.end / 2:
        yield Caution(
            f"Under buy_and_hold the assets are held to the horizon of the last payment, at {flows.end:.4g} years, "
            f"although all but a thousandth of the value is paid by {end:.4g}. That moves the asset-mix central "
            "estimate and the PAD. Remove the late payments if they are not real, or use  strategy: constant_mix"
        )


def _cash_flow_details(projection: Projection) -> Iterator[Detail]:
    blocks = {name: block.expected for name, block in projection.book.blocks.items()}
    for segment, flows in (blocks | {"assets": projection.bond_flows}).items():
        curve = projection.sheet.curve_of(segment) if segment in blocks else projection.curve
        discount = curve.discount(flows.times)
        paid = {"time": flows.times, "amount": flows.amounts}
        worth = {"discount_factor": discount, "present_value": flows.amounts * discount}
        yield Detail("cash_flows", {"segment": [segment] * len(discount), **paid, **worth})
