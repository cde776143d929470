"""What the results say of a curve: its rates, its parameters, and how well it fits its quotes."""

from collections.abc import Iterator, Mapping

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Curve
from alm_cli.curves.fitted import FittedCurve
from alm_cli.curves.quotes import Quotes
from alm_cli.findings import Detail, Diagnostic, Finding

REPORTED_TERMS = np.append([0.25, 0.5], np.arange(1.0, 151))
_POOR_YIELD_ERROR = 0.0025


def curve_findings(fitted: FittedCurve, quote_details: Mapping[str, Vector]) -> Iterator[Finding]:
    """The table of the curve's rates and its parameters; and, if it has quotes, the checks against them."""
    yield _rate_table(fitted.curve)
    for name, value in fitted.parameters.items():
        yield Diagnostic("curve_parameter", name, value)
    if fitted.quotes is None:
        return
    if fitted.extrapolated_from:
        yield from _extrapolation_check(fitted.curve, fitted.extrapolated_from)
    yield from _repricing(fitted.fit, fitted.quotes, quote_details)


def _rate_table(curve: Curve) -> Detail:
    """The curve's annual rates. A forward rate is over the year to its term, or from today if that is later."""
    terms = REPORTED_TERMS
    columns = {
        "term": terms,
        "discount_factor": curve.discount(terms),
        "zero_rate": curve.zero_rate(terms, "annual"),
        "forward_rate": curve.forward_rate(np.maximum(terms - 1, 0), terms, "annual"),
        "par_rate": curve.par_rate(terms),
    }
    return Detail("curve", columns)


def _extrapolation_check(curve: Curve, last_market_term: float) -> Iterator[Diagnostic]:
    """The lowest forward rate beyond the market, with a warning if it is negative where zero rates were positive."""
    extrapolated_terms = REPORTED_TERMS[last_market_term + 1 < REPORTED_TERMS]
    if not len(extrapolated_terms):
        return
    lowest_forward = float(curve.forward_rate(extrapolated_terms - 1, extrapolated_terms).min())
    warning = ""
    if lowest_forward < 0 < curve.zero_rate(extrapolated_terms[:1])[0]:
        warning = (
            f"Beyond the quotes, the forward rate falls to {lowest_forward:.1%}, which inflates distant payments. "
            "Check curve.extrapolation."
        )
    yield Diagnostic("curve_extrapolation", "lowest_forward_rate", lowest_forward, warning=warning)


def _repricing(curve: Curve, quotes: Quotes, quote_details: Mapping[str, Vector]) -> Iterator[Finding]:
    """The table of each quote's residual, and the largest and typical errors."""
    implied_values = quotes.implied_by(curve)
    price_errors = quotes.price_errors(curve)
    yield_errors = -price_errors / quotes.money_durations
    blanks = np.full(len(quotes), np.nan)
    yield Detail(
        "quotes",
        {
            "quote": quotes.labels,
            "kind": [quotes.kind] * len(quotes),
            "term": quotes.terms,
            "quoted": quotes.values,
            "fitted": implied_values,
            "residual": implied_values - quotes.values,
            "yield_residual": yield_errors,
            "accrued_interest": quote_details.get("accrued_interest", blanks)[: len(quotes)],
            "yield": quote_details.get("yield", blanks)[: len(quotes)],
        },
    )

    worst = int(np.argmax(abs(yield_errors)))
    largest_yield_error = float(abs(yield_errors[worst]))
    warning = ""
    if largest_yield_error > _POOR_YIELD_ERROR:
        warning = (
            f"The fitted curve misses the quote for {quotes.labels[worst]} by {1e4 * largest_yield_error:.0f} basis "
            "points of yield. Check that quote, or choose a more flexible curve.fit."
        )
    root_mean_square = float(np.sqrt(np.mean(yield_errors**2)))
    yield Diagnostic("curve_repricing", "largest_price_error", float(abs(price_errors).max()))
    yield Diagnostic("curve_repricing", "largest_yield_error", largest_yield_error, warning=warning)
    yield Diagnostic("curve_repricing", "root_mean_square_yield_error", root_mean_square)
