"""Both central estimates, and the duration, of the book and of each block (Taylor 1990, sections 4.1 and 7.3)."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from alm_cli.assets.strategies import BuyAndHold
from alm_cli.errors import listing
from alm_cli.measures.findings import Caution, Detail, Finding, figure, notes
from alm_cli.simulation.projection import Projection


def central_estimates(projection: Projection, curve_note: str = "") -> Iterator[Finding]:
    curve = projection.curve
    for segment, flows in projection.book.segments().items():
        values = flows.amounts * curve.discount(flows.times)
        value = curve.value(flows)
        yield figure("undiscounted_liability", "", float(flows.amounts.sum()), segment=segment)
        parts = (
            f"The sum of {listing(projection.book.groups[segment], 4)}." if segment in projection.book.groups else ""
        )
        options = [o for name, o in projection.book.options.items() if segment in ("total", name)]
        certain = "With certain rates, its options have no time value." * any(not o.dynamics for o in options)
        yield figure("central_estimate", "risk_free", value, segment=segment, note=notes(curve_note, parts, certain))
        if options:
            cost = sum(curve.value(o.expected) - curve.value(replace(o, dynamics=None).expected) for o in options)
            yield figure("time_value_of_options", "", cost, segment=segment)
        yield figure("central_estimate", "asset_mix", projection.run_off_value(flows), segment=segment, note=curve_note)
        if abs(value) <= 1e-10 * abs(values).sum():
            duration, note = None, "The present value is zero, so there is no duration."
        else:
            duration = float(np.sum(flows.times * values)) / value
            dust = 1e-9 * abs(flows.amounts).max()
            mixed = flows.amounts.min() < -dust and flows.amounts.max() > dust
            note = "Income is netted against outgo, so this is not an average payment time." if mixed else ""
        if options:
            note = "The payments respond to rates, so this is not their sensitivity. The measure duration gives that."
        yield figure("macaulay_duration", "", duration, segment=segment, note=note)
    certain = "With certain rates, options have no time value." * any(not o.dynamics for o in projection.fund.options)
    yield figure("market_value", "", projection.fund.market_value, segment="assets", note=certain)


def late_payment_caution(projection: Projection) -> Iterator[Caution]:
    """Under buy and hold nothing is sold until the last payment, however small that is."""
    if projection.strategy is not BuyAndHold or not (projection.economy.sectors or projection.economy.credit):
        return
    flows = projection.book.expected
    if (end := projection.curve.nearly_all_paid_by(flows, 1e-3)) < flows.end / 2:
        yield Caution(
            f"Under buy_and_hold the assets are held to the horizon of the last payment, at {flows.end:.4g} years, "
            f"although all but a thousandth of the value is paid by {end:.4g}. That moves the asset-mix central "
            "estimate and the PAD. Remove the late payments if they are not real, or use  strategy: constant_mix"
        )


def cash_flow_details(projection: Projection) -> Iterator[Detail]:
    blocks = {name: block.expected for name, block in projection.book.blocks.items()}
    for segment, flows in (blocks | {"assets": projection.bond_flows}).items():
        discount = projection.curve.discount(flows.times)
        yield Detail(
            "cash_flows",
            {
                "segment": [segment] * len(discount),
                "time": flows.times,
                "amount": flows.amounts,
                "discount_factor": discount,
                "present_value": flows.amounts * discount,
            },
        )
