"""How much of the liabilities' value rests on the curve's extrapolation, and whether that looks sound."""

from collections.abc import Iterator

import numpy as np

from alm_cli.cash_flows import MINUTE
from alm_cli.findings import Caution, Finding, figure
from alm_cli.simulation.projection import Projection

_MOST_FORWARD_JUMP = 0.02


def extrapolated_shares(projection: Projection, last_quoted_term: float) -> Iterator[Finding]:
    """The share of each segment's present value that falls beyond the last market quote.

    Income and outgo both count as positive, so that they cannot hide each other.
    """
    for segment in projection.book.segments:
        flows = projection.sheet.priced_flows(segment)
        values = abs(flows.amounts) * projection.curve.discount(flows.times)
        value_beyond = float(values[flows.times > last_quoted_term + 1e-9].sum())
        share = 0.0
        note = ""
        if value_beyond:
            share = value_beyond / float(values.sum())
            note = f"The curve is extrapolated beyond {last_quoted_term:.4g} years."
        yield figure("extrapolated_share", "", share, segment=segment, note=note)


def forward_jump_caution(projection: Projection, last_quoted_term: float) -> Iterator[Caution]:
    """Warns if the forward rate jumps at the last quote, by over 2 points and over a third, and payments lie beyond.

    Two close maturities at the end of the quotes can give any forward rate, which is then carried on for ever.
    """
    last_payment = max(projection.book.expected.end, projection.bond_flows.end)
    if last_payment <= last_quoted_term + MINUTE:
        return

    # The year after the last quote is compared with the last quarter of the quoted terms, and a year more.
    earlier_term = max(0.75 * last_quoted_term - 1, 0)
    starts = np.array([earlier_term, last_quoted_term])
    ends = np.array([last_quoted_term, last_quoted_term + 1])
    rate_before, rate_after = projection.curve.forward_rate(starts, ends).tolist()
    if abs(rate_after - rate_before) > max(_MOST_FORWARD_JUMP, abs(rate_before) / 3):
        yield Caution(
            f"Beyond the last quote, at {last_quoted_term:.4g} years, the curve is extrapolated at a forward rate of "
            f"{rate_after:.1%}, against {rate_before:.1%} over the years before it. Check the last two quotes, leave "
            "out the last with curve.last_liquid_point, or choose another curve.extrapolation."
        )
