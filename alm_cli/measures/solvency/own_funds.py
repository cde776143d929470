"""Own funds and the solvency ratio, which follow in the same way from either method's SCR and risk margin."""

from collections.abc import Iterator
from math import hypot

from alm_cli.errors import listing
from alm_cli.findings import Estimate, Figure, figure, notes
from alm_cli.simulation.projection import Projection

_NEGLIGIBLE_SHARE_OF_ASSETS = 1e-7


def own_funds_and_ratio(
    projection: Projection,
    method: str,
    *,
    scr: Estimate,
    risk_margin: Estimate,
    ratio_note: str,
    level: float | None = None,
) -> Iterator[Figure]:
    """The rows for own funds and the solvency ratio.

        technical provisions = best estimate + risk margin
        own funds = assets - technical provisions
        solvency ratio = own funds / SCR

    The ratio's standard error takes those of own funds and the SCR as independent.
    """
    assets_less_best_estimate = projection.sheet.value().excess_of_assets
    own_funds = Estimate(assets_less_best_estimate - risk_margin.value, risk_margin.std_error)
    planned_blocks = list(projection.book.unbound_shares)
    planned_note = ""
    if planned_blocks:
        planned_note = f"Leaves out business that is not yet under contract, in {listing(planned_blocks, 4)}."
    yield figure("own_funds", method, own_funds, note=planned_note)

    negligible_scr = max(projection.negligible, _NEGLIGIBLE_SHARE_OF_ASSETS * projection.fund.market_value)
    if not scr.value > negligible_scr:
        yield figure("solvency_ratio", method, None, level=level, note="No capital is required, so there is no ratio.")
        return

    ratio = own_funds.value / scr.value
    if ratio < 0:
        ratio_note = notes(ratio_note, "Own funds are negative, so a larger requirement makes this ratio look better.")
    std_error = hypot(own_funds.std_error or 0, ratio * (scr.std_error or 0)) / scr.value
    yield figure("solvency_ratio", method, Estimate(ratio, std_error or None), level=level, note=ratio_note)
