"""The gap between a rate model's own bond prices and today's curve, which Vasicek and CIR do not fit."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.findings import Diagnostic
from alm_cli.simulation.projection import Projection

_TERMS_COMPARED = (1, 5, 10, 20, 30, 50)
_GAP_WORTH_A_NOTE = 0.001
_GAP_WORTH_A_WARNING = 0.05


def model_note(projection: Projection, with_gap: bool = True) -> str:
    """The note on the model's limits, for a figure that sets simulated returns against a value on today's curve."""
    if with_gap:
        gap = _relative_gap(projection)
        if abs(gap) > _GAP_WORTH_A_NOTE:
            return f"Includes the rate model's gap to the curve, which moves the liabilities' value by {gap:+.1%}."
    if not projection.economy.is_random:
        return "No market risk was modelled."
    if not projection.economy.rates.is_random:
        return "No interest-rate risk was modelled."
    return ""


def model_gap_diagnostics(projection: Projection, is_simulated: bool) -> Iterator[Diagnostic]:
    """The model's zero rates and value of the liabilities, beside the curve's. There are none if the model fits."""
    model_curve = projection.economy.rates.curve
    market_curve = projection.curve
    if model_curve is market_curve:
        return

    model_rates = _zero_rates(model_curve)
    market_rates = _zero_rates(market_curve)
    for term, model_rate, market_rate in zip(_TERMS_COMPARED, model_rates, market_rates, strict=True):
        yield Diagnostic("model_curve_gap", "zero_rate", model_rate, market_rate, time=term)

    warning = _gap_warning(projection) if is_simulated else ""
    on_model, on_market = _values_on_both(projection.book.expected, model_curve, market_curve)
    yield Diagnostic("model_curve_gap", "liabilities", on_model, on_market, warning=warning)


def _gap_warning(projection: Projection) -> str:
    gap = _relative_gap(projection)
    if abs(gap) > _GAP_WORTH_A_WARNING:
        return (
            f"The rate model's own bond prices move the liabilities' value by {gap:+.1%} from the curve's, and the "
            "simulated figures include that gap. Check model.rates, or use type: hull_white, which fits the curve."
        )
    return ""


def _relative_gap(projection: Projection) -> float:
    """How far the rate model's own prices move the liabilities' value, as a share of their gross value."""
    on_model, on_market = _values_on_both(projection.book.expected, projection.economy.rates.curve, projection.curve)
    return (on_model - on_market) / projection.book_size if projection.book_size else 0.0


@lru_cache(1)  # Successive runs of a spec mostly share it.
def _values_on_both(flows: CashFlows, model_curve: Curve, market_curve: Curve) -> tuple[float, float]:
    return model_curve.value(flows), market_curve.value(flows)


@lru_cache(16)
def _zero_rates(curve: Curve) -> Vector:
    return curve.zero_rate(np.array(_TERMS_COMPARED, dtype=float))
