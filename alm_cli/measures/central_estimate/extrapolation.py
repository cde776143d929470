"""How much of the liabilities rests on the curve's extrapolation."""

from collections.abc import Iterator

import numpy as np

from alm_cli.cash_flows import MINUTE
from alm_cli.findings import Caution, Finding, figure
from alm_cli.simulation.projection import Projection

_WILD_FORWARD = 0.02


def extrapolated_shares(projection: Projection, market_end: float) -> Iterator[Finding]:
    """Income and outgo both count as positive, so that they cannot hide each other."""
    for segment in projection.book.segments:
        flows = projection.sheet.priced_flows(segment)
        values = abs(flows.amounts) * projection.curve.discount(flows.times)
        beyond = float(values[flows.times > market_end + 1e-9].sum())
        note = f"The curve is extrapolated beyond {market_end:.4g} years." if beyond else ""
        share = beyond / float(values.sum()) if beyond else 0.0
        yield figure("extrapolated_share", "", share, segment=segment, note=note)


def wild_extrapolation(projection: Projection, market_end: float) -> Iterator[Caution]:
    """Two close maturities at the end of the quotes can give any forward rate, which is then carried on for ever."""
    if max(projection.book.expected.end, projection.bond_flows.end) <= market_end + MINUTE:
        return
    starts, ends = np.array([[max(0.75 * market_end - 1, 0), market_end], [market_end, market_end + 1]])
    before, after = projection.curve.forward_rate(starts, ends).tolist()
    if abs(after - before) > max(_WILD_FORWARD, abs(before) / 3):
        yield Caution(
            f"Beyond the last quote, at {market_end:.4g} years, the curve is extrapolated at a forward rate of "
            f"{after:.1%}, against {before:.1%} over the years before it. Check the last two quotes, leave out the "
            "last with curve.last_liquid_point, or choose another curve.extrapolation."
        )
