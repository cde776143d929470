"""A curve as rates, and how well it fits its quotes."""

from collections.abc import Iterator, Mapping

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.fitted import FittedCurve
from alm_cli.findings import Detail, Diagnostic, Finding

REPORTED_TERMS = np.append([0.25, 0.5], np.arange(1.0, 151))
_POOR_FIT = 0.0025


def curve_findings(fitted: FittedCurve, details: Mapping[str, Vector]) -> Iterator[Finding]:
    """Rates are annual; a forward rate is over the year that ends at its term, or from today if that is shorter."""
    curve, terms = fitted.curve, REPORTED_TERMS
    yield Detail(
        "curve",
        {
            "term": terms,
            "discount_factor": curve.discount(terms),
            "zero_rate": curve.zero_rate(terms, "annual"),
            "forward_rate": curve.forward_rate(np.maximum(terms - 1, 0), terms, "annual"),
            "par_rate": curve.par_rate(terms),
        },
    )
    for name, value in fitted.parameters.items():
        yield Diagnostic("curve_parameter", name, value)
    if (quotes := fitted.quotes) is None:
        return
    if fitted.market_end and len(later := terms[terms > fitted.market_end + 1]):
        lowest = float(curve.forward_rate(later - 1, later).min())
        turns = lowest < 0 < curve.zero_rate(later[:1])[0]
        warning = (
            f"Beyond the quotes, the forward rate falls to {lowest:.1%}, which inflates distant payments. Check "
            "curve.extrapolation."
        )
        yield Diagnostic("curve_extrapolation", "lowest_forward_rate", lowest, warning=warning if turns else "")
    implied, price_errors = quotes.implied(fitted.fit), quotes.price_errors(fitted.fit)
    yield_errors, unknown = -price_errors / quotes.money_durations, np.full(len(quotes), np.nan)
    yield Detail(
        "quotes",
        {
            "quote": quotes.labels,
            "kind": [quotes.kind] * len(quotes),
            "term": quotes.terms,
            "quoted": quotes.values,
            "fitted": implied,
            "residual": implied - quotes.values,
            "yield_residual": yield_errors,
            **{name: details.get(name, unknown)[: len(quotes)] for name in ("accrued_interest", "yield")},
        },
    )
    worst, warning = int(np.argmax(abs(yield_errors))), ""
    if abs(yield_errors[worst]) > _POOR_FIT:
        warning = (
            f"The fitted curve misses the quote for {quotes.labels[worst]} by "
            f"{1e4 * abs(yield_errors[worst]):.0f} basis "
            "points of yield. Check that quote, or choose a more flexible curve.fit."
        )
    yield Diagnostic("curve_repricing", "largest_price_error", float(abs(price_errors).max()))
    yield Diagnostic("curve_repricing", "largest_yield_error", float(abs(yield_errors[worst])), warning=warning)
    yield Diagnostic("curve_repricing", "root_mean_square_yield_error", float(np.sqrt(np.mean(yield_errors**2))))
