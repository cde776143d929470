"""The keys of each method of fitting a curve and of extrapolating it."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from alm_cli.curves.least_squares import ErrorMeasure
from alm_cli.spec.fields import MeanReversion, Number, Rate, WholeNumber, Years, decimal_within
from alm_cli.spec.section import Section

Alpha = Annotated[Number, Field(ge=0.001, le=10)]


class BootstrapFit(Section):
    """An exact fit, with a node at each quote's maturity."""

    method: Literal["bootstrap"]
    """The method of fitting. It can be left out if `interpolation` is given."""
    interpolation: Literal["log_linear", "cubic_spline", "monotone_convex"] = "log_linear"
    """How the curve runs between nodes. `log_linear` has level forward rates, `cubic_spline` is a natural spline in the
    log discount factors, and `monotone_convex` is Hagan and West's method with no floor at zero."""


class Parametric(Section):
    """A smooth curve with few parameters, fitted by least squares."""

    method: Literal["nelson_siegel", "svensson"]
    """The formula: Nelson and Siegel's has four parameters, and Svensson's six."""
    minimise: ErrorMeasure = "yield_errors"
    """The errors whose squares are minimised. A yield error is a price error over the quote's money duration."""


class ExponentialSplines(Section):
    """Vasicek and Fong's regression of prices on exponential splines."""

    method: Literal["exponential_splines"]
    """The method of fitting."""
    pieces: Annotated[WholeNumber, Field(ge=1)] | None = None
    """The number of pieces in the spline, which hold equally many maturities. If it is left out, it is two less than
    the square root of the number of maturities, rounded, and at least 1."""
    minimise: ErrorMeasure = "yield_errors"
    """The errors whose squares are minimised. A yield error is a price error over the quote's money duration."""


class SmithWilson(Section):
    """The Smith-Wilson curve, which is exact at the quotes and then converges to an ultimate forward rate."""

    method: Literal["smith_wilson"]
    """The method of fitting."""
    ultimate_forward_rate: Rate | None = None
    """The annual rate to which forward rates converge. It is needed unless the curve's file gives it, as EIOPA's
    workbook does."""
    convergence_point: Years | None = None
    """The term, in years, by which forward rates must have converged. If it is left out it is the file's, or else 40
    years after the last quote and at least 60."""
    alpha: Alpha | None = None
    """The speed of convergence, per year. If it is left out, EIOPA's rule takes the least from 0.05 that brings the
    forward intensity within 1 basis point of the ultimate one at the convergence point."""


class PlainExtrapolation(Section):
    """An extrapolation that has no parameters."""

    method: Literal["last_forward", "fitted"]
    """What carries on beyond the last quote: the last forward rate, or the fitted formula."""


class ShortRateExtrapolation(Section):
    """Extrapolation by the forward rates of a short-rate model that is fitted to the quotes."""

    method: Literal["vasicek", "cir"]
    """The short-rate model: Vasicek's, or Cox, Ingersoll and Ross's."""
    mean_reversion: MeanReversion | None = None
    """The model's speed of mean reversion, per year. If it is left out it is fitted, though a curve says little about
    it."""
    volatility: Annotated[Number, decimal_within(0, 0.5)] | None = None
    """The model's annual volatility, which under `cir` multiplies the square root of the rate. If it is left out it is
    fitted, though a curve says little about it."""


class UltimateRateExtrapolation(Section):
    """Solvency II's extrapolation from 30 January 2027, from a first smoothing point to an ultimate forward rate."""

    method: Literal["ultimate_forward_rate"]
    """The method of extrapolation."""
    ultimate_forward_rate: Rate
    """The annual rate to which forward rates converge."""
    first_smoothing_point: Years
    """The term, in years, at which the extrapolation starts."""
    alpha: Alpha
    """The speed of convergence, per year."""
    last_liquid_forward_rate: Rate | None = None
    """The continuous forward rate from which the extrapolation starts. If it is left out, it is taken from the curve
    with `weights`."""
    weights: dict[Years, Annotated[Number, decimal_within(0, 1)]] | None = None
    """Each term's weight in the last liquid forward rate. The weights sum to 1. The first smoothing point's goes to the
    forward rate from the previous quote, and a later term's to the forward rate from the point to that term. If they
    are left out, the point has all the weight."""

    @model_validator(mode="after")
    def _weights_are_usable(self) -> Self:
        if self.weights is None:
            return self
        self.require_exactly_one("last_liquid_forward_rate", "weights")
        total_weight = sum(self.weights.values())
        if abs(total_weight - 1) > 1e-6 or min(self.weights) < self.first_smoothing_point:
            raise ValueError("the weights must sum to 1, and be at terms from the first smoothing point on.")
        return self


def _with_method(value: Any) -> Any:
    """The long form of a method's keys. A bare word names the method, and an interpolation implies the bootstrap."""
    if isinstance(value, dict) and "interpolation" in value:
        return {"method": "bootstrap"} | value
    return {"method": value} if isinstance(value, str) else value


Fit = Annotated[
    BootstrapFit | Parametric | ExponentialSplines | SmithWilson,
    Field(discriminator="method"),
    BeforeValidator(_with_method),
]
Extrapolation = Annotated[
    PlainExtrapolation | ShortRateExtrapolation | UltimateRateExtrapolation,
    Field(discriminator="method"),
    BeforeValidator(_with_method),
]
