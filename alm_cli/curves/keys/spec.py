"""The `curve` section."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from alm_cli.curves.curve import Compounding
from alm_cli.curves.keys.bonds import PriceConventions
from alm_cli.curves.least_squares import ErrorMeasure
from alm_cli.curves.quotes import QuoteKind
from alm_cli.spec.document import At
from alm_cli.spec.fields import Idle, MeanReversion, Number, Rate, Section, Text, Whole, Years, decimal_within
from alm_cli.spec.tables import Table

Alpha = Annotated[Number, Field(ge=0.001, le=10)]


class Bootstrap(Section):
    method: Literal["bootstrap"]
    interpolation: Literal["log_linear", "cubic_spline", "monotone_convex"] = "log_linear"


class Parametric(Section):
    method: Literal["nelson_siegel", "svensson"]
    minimise: ErrorMeasure = "yield_errors"


class ExponentialSplines(Section):
    method: Literal["exponential_splines"]
    pieces: Annotated[Whole, Field(ge=1)] | None = None
    minimise: ErrorMeasure = "yield_errors"


class SmithWilson(Section):
    method: Literal["smith_wilson"]
    ultimate_forward_rate: Rate | None = None
    """Annual. Needed unless the curve's file gives it."""
    convergence_point: Years | None = None
    """By default the file's, or else 40 years after the last quote and at least 60."""
    alpha: Alpha | None = None
    """By default, solved by EIOPA's rule."""


class PlainExtrapolation(Section):
    method: Literal["last_forward", "fitted"]


class ShortRateExtrapolation(Section):
    method: Literal["vasicek", "cir"]
    mean_reversion: MeanReversion | None = None
    volatility: Annotated[Number, decimal_within(0, 0.5)] | None = None


class UltimateRateExtrapolation(Section):
    method: Literal["ultimate_forward_rate"]
    ultimate_forward_rate: Rate
    """Annual."""
    first_smoothing_point: Years
    alpha: Alpha
    """The speed of convergence."""
    last_liquid_forward_rate: Rate | None = None
    """Continuous. By default, taken from the curve with `weights`."""
    weights: dict[Years, Annotated[Number, decimal_within(0, 1)]] | None = None
    """By term, from the first smoothing point on. By default, all on that point."""

    @model_validator(mode="after")
    def _weights_are_usable(self) -> Self:
        if self.weights is not None:
            self.exactly_one("last_liquid_forward_rate", "weights")
            if abs(sum(self.weights.values()) - 1) > 1e-6 or min(self.weights) < self.first_smoothing_point:
                raise ValueError("the weights must sum to 1, and be at terms from the first smoothing point on.")
        return self


def _method(value: Any) -> Any:
    if isinstance(value, dict) and "interpolation" in value:
        return {"method": "bootstrap"} | value
    return {"method": value} if isinstance(value, str) else value


Fit = Annotated[
    Bootstrap | Parametric | ExponentialSplines | SmithWilson, Field(discriminator="method"), BeforeValidator(_method)
]
Extrapolation = Annotated[
    PlainExtrapolation | ShortRateExtrapolation | UltimateRateExtrapolation,
    Field(discriminator="method"),
    BeforeValidator(_method),
]


class SpreadSpec(Table):
    """Added to zero rates: one spread for every term, or a table of term and spread."""

    short_forms = ("number",)
    parallel: Annotated[Number, decimal_within(-0.2, 0.2)] | None = None
    compounding: Compounding | None = None
    """Of the zero rates that it is added to. By default, that of the curve's quotes, or annual."""

    @classmethod
    def long_form(cls, value: Any) -> Any:
        is_number = isinstance(value, int | float) or (isinstance(value, str) and value.endswith(("%", "bp")))
        return {"parallel": value} if is_number else super().long_form(value)

    @model_validator(mode="after")
    def _has_a_source(self) -> Self:
        self.exactly_one("parallel", "file", "rows")
        return self

    def idle_keys(self, at: At) -> Iterator[Idle]:
        if self.parallel is not None:
            yield from self.idle(at, "without a table", *Table.model_fields)


class InvestorSpec(Section):
    """A representative investor's discount factors, when the short rate follows Vasicek's process."""

    mean_reversion: Annotated[Number, Field(ge=0)]
    long_run_mean: Rate
    volatility: Annotated[Number, Field(ge=0)]
    initial_rate: Rate
    risk_aversion: Annotated[Number, Field(ge=0, le=100)]
    wealth_covariance: Number
    """Per year, between shocks to the short rate and to log wealth."""
    horizon: Years
    """The investor's. Beyond it the last forward rate carries on."""


class CurveSpec(Table, PriceConventions):
    """The risk-free curve: a flat rate, a table of quotes, or a publisher's file."""

    flat: Rate | None = None
    investor: InvestorSpec | None = None
    name: Text | None = None
    """Which of the file's curves, such as Euro."""
    volatility_adjustment: bool = False
    """Take EIOPA's curve with the volatility adjustment."""
    nominal: bool | None = None
    """false says that a real or inflation curve is meant; true, that the file's words on those are beside the point."""
    quotes: QuoteKind | None = None
    """What the table holds, if its heading does not say."""
    compounding: Compounding | None = None
    terms: dict[str, Text] | None = None
    """For a curve per row: the headings to use, each with its term."""
    max_age_days: Annotated[Whole, Field(ge=0)] | None = None
    """How long before the valuation date the curve may be dated. For a file of many dates, 7 by default."""
    last_liquid_point: Years | None = None
    """Quotes beyond this term are not used."""
    fit: Fit | None = None
    extrapolation: Extrapolation | None = None
    shock: Literal["up", "down"] | None = None
    """Solvency II's interest shock, as in force on the valuation date."""
    spread: SpreadSpec | None = None

    @model_validator(mode="after")
    def _has_a_source(self) -> Self:
        self.exactly_one("flat", "file", "rows", "investor")
        if self.flat is not None or self.investor:
            for key in sorted(self.model_fields_set - {"flat", "investor", "compounding", "shock", "spread"}):
                if getattr(self, key) != type(self).model_fields[key].default:
                    raise ValueError(f"{key} applies only to a curve from a table. Remove it.")
            if self.flat and not self.compounding:
                raise ValueError("a rate needs its compounding. Add  compounding: annual  or  compounding: continuous")
        return self
