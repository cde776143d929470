"""The `liabilities` section."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from alm_cli.liabilities.life.block import Deaths
from alm_cli.liabilities.life.mortality import AgeBasis
from alm_cli.spec.deposits import GicSpec, SpdaSpec
from alm_cli.spec.fields import Number, OneOrMore, Section, Text, Whole, Years, decimal_within
from alm_cli.spec.tables import Table

RESERVED_SEGMENTS = ("total", "assets", "surplus")
PaymentTiming = Literal["start", "middle", "end"]


class CashFlowTable(Table):
    payment_timing: PaymentTiming | None = None
    """When, within each period, its amount is paid."""
    blocks: OneOrMore[Text] | None = None
    """The headings of the columns to take, each as a block."""
    blanks: Literal["zero"] | None = None
    """Read a blank among the amounts as nothing paid."""


class MortalitySpec(Table):
    """One table, or `tables` by sex or class; and how its rates are used."""

    tables: Annotated[dict[str, Table], Field(min_length=1)] | None = None
    rates: Literal["select", "ultimate"] = "select"
    """Whether to use a table's select part, if it has one."""
    select_ages: Literal["exact", "nearest"] = "exact"
    """For a select table whose issue ages are the middles of bands."""
    select_by: Literal["issue_age", "attained_age"] | None = None
    """What the age in each row of a select table is, if its headings do not say."""
    age_basis: AgeBasis | None = None
    """How the table counts ages, for those that come from dates. By default what it says, or exact."""
    fractional_ages: Literal["uniform", "constant_force"] = "uniform"
    multiplier: Annotated[Number, decimal_within(0, 20)] = 1.0
    improvement: Annotated[Number, decimal_within(-0.1, 0.1)] = 0.0
    """The yearly fall in every rate."""
    base_year: Annotated[Whole, Field(ge=1900, le=2200)] | None = None
    """The year whose rates the table gives. By default, improvement starts at the valuation date."""
    close_table: bool = False
    """If the table ends with a rate below 1, everyone dies in the following year."""

    @model_validator(mode="after")
    def _has_a_source(self) -> Self:
        self.exactly_one("file", "rows", "tables")
        return self


class TriangleTable(Table):
    """Paid claims by origin and development."""

    amounts: Literal["cumulative", "incremental"]
    """Required, since a guess gives nonsense."""
    origin_period: Literal["year", "half_year", "quarter", "month"] | None = None
    """If the origins' labels do not show it."""
    blanks: Literal["zero"] | None = None
    """For incremental amounts: read a blank or absent cell, up to the last diagonal, as nothing paid."""
    tail_factor: Annotated[Number, Field(ge=0.5, le=10)] = 1.0
    tail_years: Annotated[Number, Field(gt=0, le=100)] = 1.0
    """The tail is paid evenly over this long after the last development."""
    inflation: Annotated[Number, decimal_within(-0.2, 0.5)] = 0.0
    """Annual, in future, on top of the past inflation that the chain ladder carries on."""
    scale_to_mean: bool = True
    """Bring the bootstrap's mean to the chain ladder's."""

    @model_validator(mode="after")
    def _blanks_are_increments(self) -> Self:
        if self.blanks and self.amounts == "cumulative":
            raise ValueError("blanks is for incremental amounts. A cumulative amount does not fall to zero. Remove it.")
        return self


class PolicyTable(Table):
    in_force_only: bool | None = None
    """Leave out the policies that have ended by the valuation date, or are yet to be issued."""


_KEYS_OF_KIND = {
    "cash_flows": ("payment_timing", "coefficient_of_variation", "spread_over"),
    "gic": (),
    "spda": (),
    "simulated_cash_flows": ("payment_timing",),
    "triangle": (),
    "value": ("duration", "coefficient_of_variation"),
    "policies": ("mortality", "contracts", "deaths"),
}


class BlockSpec(Section):
    """A named block of liabilities, of one kind. Outgo is positive."""

    name: Text | None = None
    cash_flows: CashFlowTable | None = None
    payment_timing: PaymentTiming | None = None
    """When, within each period, its amount is paid."""
    coefficient_of_variation: Annotated[Number, decimal_within(0, 3)] = 0.0
    """Of one lognormal factor that multiplies all the block's payments."""
    spread_over: Years | None = None
    """Pay each amount evenly over this many years, which end at its time unless payment_timing says otherwise."""
    gic: GicSpec | None = None
    spda: SpdaSpec | None = None
    simulated_cash_flows: Table | None = None
    """Vectors of your own: simulation, time and amount."""
    value: Number | None = None
    """With `duration`: one payment at that time, worth this on the curve."""
    duration: Years | None = None
    triangle: TriangleTable | None = None
    policies: PolicyTable | None = None
    mortality: MortalitySpec | None = None
    contracts: Table | None = None
    """Products of your own: product, time, and the amounts certain, if_alive and on_death."""
    deaths: Deaths = "exact"
    """How they are simulated."""

    @field_validator("name")
    @classmethod
    def _is_free(cls, name: str | None) -> str | None:
        if name in RESERVED_SEGMENTS:
            raise ValueError(f'the results use "{name}" for rows of their own. Give the block another name.')
        return name

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        self.exactly_one(*_KEYS_OF_KIND)
        (kind,) = self.given(*_KEYS_OF_KIND)
        for key in self.model_fields_set - {"name", kind, *_KEYS_OF_KIND[kind]}:
            if getattr(self, key) != type(self).model_fields[key].default:
                raise ValueError(f"{key} does not apply to a block of {kind}. Remove it.")
        if self.value is not None and not self.duration:
            raise ValueError("a value needs its duration. Add  duration: YEARS")
        if self.policies and not self.mortality:
            raise ValueError("policies need a table of mortality. Add  mortality: FILE")
        if self.cash_flows and len({self.payment_timing, self.cash_flows.payment_timing} - {None}) > 1:
            raise ValueError("the block and its table give different values for payment_timing. Keep one.")
        return self
