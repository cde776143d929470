"""What to beware of in a simulated figure."""

from functools import lru_cache
from math import ceil, inf
from typing import Any

from alm_cli.arrays import Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.findings import Diagnostic
from alm_cli.simulation.projection import Projection
from alm_cli.simulation.sample import Distribution

FEWEST_TAIL_PATHS = 20
_WIDEST_MODEL_GAP = 0.001
NOTHING_IS_ENOUGH = "No assets are enough: the fund is wiped out on more paths than this level allows."


def is_out_of_reach(projection: Projection, assets: float | Vector) -> Any:
    """A fund that defaults in full keeps a trace of value, so that the assets needed are vast and not infinite."""
    return assets > 1e7 * (projection.gross_value or inf)


def tail_check(
    measure: str, distribution: Distribution, level: float, low_is_bad: bool = False
) -> tuple[list[Diagnostic], str]:
    """The count of paths beyond a level, and a note for the figure if they are too few."""
    least, most = distribution.ascending[[0, -1]]
    if most - least <= 1e-10 * abs(most):  # Every path gives the same, as with matched bonds.
        return [], ""
    beyond = distribution.paths_beyond(1 - level if low_is_bad else level)
    note = warning = ""
    if beyond < FEWEST_TAIL_PATHS:
        enough = ceil(round(FEWEST_TAIL_PATHS / min(level, 1 - level), 6))
        paths = len(distribution.values)
        enough = enough if enough > paths else 2 * paths
        note = f"Too few paths lie beyond this level ({beyond}) to trust the figure or its standard error."
        warning = f"{measure} at {level:g}: {note} Set simulation.paths to {enough} or more."
    return [Diagnostic("paths_beyond_level", measure, beyond, level=level, warning=warning)], note


@lru_cache(1)  # Successive runs of a spec mostly share it.
def on_model_and_curve(flows: CashFlows, model: Curve, curve: Curve) -> tuple[float, float]:
    return model.value(flows), curve.value(flows)


def model_gap(projection: Projection) -> float:
    """How far the rate model's own prices move the liabilities' value, as a share of their gross value."""
    on_model, on_curve = on_model_and_curve(projection.book.expected, projection.economy.rates.curve, projection.curve)
    return (on_model - on_curve) / projection.gross_value if projection.gross_value else 0.0


def model_note(projection: Projection, with_gap: bool = True) -> str:
    """For figures that set simulated returns against a value on today's curve."""
    if with_gap and abs(gap := model_gap(projection)) > _WIDEST_MODEL_GAP:
        return f"Includes the rate model's gap to the curve, which moves the liabilities' value by {gap:+.1%}."
    if not projection.economy.is_random:
        return "No market risk was modelled."
    return "" if projection.economy.rates.is_random else "No interest-rate risk was modelled."
