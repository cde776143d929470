"""The `curve` section."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from alm_cli.curves.curve import Compounding
from alm_cli.curves.files.bond_conventions import PriceConventions
from alm_cli.curves.files.curve_table import CurveTable
from alm_cli.curves.keys.methods import Extrapolation, Fit
from alm_cli.spec.fields import Number, Rate, Years, decimal_within
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey, Section
from alm_cli.spec.tables import TableOptions

_KEYS_THAT_NEED_NO_TABLE = {"flat", "investor", "compounding", "shock", "spread"}


class SpreadSpec(TableOptions):
    """A spread that is added to zero rates: one for every term, or a table of term and spread."""

    short_forms = ("number",)
    parallel: Annotated[Number, decimal_within(-0.2, 0.2)] | None = None
    """One spread for every term, such as 25bp. If it is left out, `file` or `rows` must give a spread by term."""
    compounding: Compounding | None = None
    """The compounding of the zero rates that the spread is added to. If it is left out, it is that of the curve's
    quotes, or annual for prices."""

    @classmethod
    def long_form(cls, value: Any) -> Any:
        is_text_with_unit = isinstance(value, str) and value.endswith(("%", "bp"))
        if isinstance(value, int | float) or is_text_with_unit:
            return {"parallel": value}
        return super().long_form(value)

    @model_validator(mode="after")
    def _has_a_source(self) -> Self:
        self.require_exactly_one("parallel", "file", "rows")
        return self

    def idle_keys(self, at: KeyPath) -> Iterator[IdleKey]:
        if self.parallel is not None:
            yield from self.idle_keys_among(at, "without a table", *TableOptions.model_fields)


class InvestorSpec(Section):
    """A representative investor's discount factors, when the short rate follows Vasicek's process."""

    mean_reversion: Annotated[Number, Field(ge=0)]
    """The speed, per year, at which the short rate reverts to its long-run mean."""
    long_run_mean: Rate
    """The continuous rate to which the short rate reverts."""
    volatility: Annotated[Number, Field(ge=0)]
    """The annual volatility of the short rate: 1% is one percentage point."""
    initial_rate: Rate
    """The short rate today, as a continuous rate."""
    risk_aversion: Annotated[Number, Field(ge=0, le=100)]
    """The investor's constant relative risk aversion. An investor with 0 is neutral to risk."""
    wealth_covariance: Number
    """The covariance per year between shocks to the short rate and to the logarithm of wealth."""
    horizon: Years
    """The investor's horizon, in years. Beyond it the last forward rate carries on."""


class CurveFormula(TableOptions, PriceConventions):
    """The keys that give a curve by a formula, in place of a table."""

    flat: Rate | None = None
    """One zero rate for every term, which needs its `compounding`. Give exactly one of `flat`, `file`, `rows` and
    `investor`."""
    investor: InvestorSpec | None = None
    """A curve that is set by a representative investor (Taylor 1990), in place of a flat rate or a table."""


class CurveSpec(CurveTable, CurveFormula):
    """The risk-free curve: a flat rate, a table of quotes, or a publisher's file."""

    last_liquid_point: Years | None = None
    """The term, in years, beyond which quotes are not used. If it is left out they all are, except that EIOPA's own
    extrapolation is dropped when the curve is smoothed or extrapolated afresh."""
    fit: Fit | None = None
    """How the curve is fitted to the quotes. If this is left out, the curve is the publisher's own formula where the
    file gives one, and otherwise a log-linear bootstrap."""
    extrapolation: Extrapolation | None = None
    """How the curve goes on beyond the last quote. If this is left out, the last forward rate carries on, except that
    a Smith-Wilson curve converges to its ultimate forward rate."""
    shock: Literal["up", "down"] | None = None
    """Solvency II's shock to interest rates, as in force on the valuation date. If it is left out, there is none."""
    spread: SpreadSpec | None = None
    """A spread that is added to the zero rates, after any shock: a number, or a table of term and spread. A table is
    linear between its terms and level beyond them. If this is left out, there is no spread."""

    @model_validator(mode="after")
    def _has_a_source(self) -> Self:
        """The curve comes from exactly one source, and one from a formula has none of a table's keys."""
        self.require_exactly_one("flat", "file", "rows", "investor")
        if self.flat is None and not self.investor:
            return self
        for key in sorted(self.model_fields_set - _KEYS_THAT_NEED_NO_TABLE):
            if getattr(self, key) != type(self).model_fields[key].default:
                raise ValueError(f"{key} applies only to a curve from a table. Remove it.")
        if self.flat and not self.compounding:
            raise ValueError("a rate needs its compounding. Add  compounding: annual  or  compounding: continuous")
        return self
