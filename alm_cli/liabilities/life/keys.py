"""A block of `policies` with its `mortality`."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from alm_cli.errors import InputError, Problems
from alm_cli.liabilities.keys.block import BlockKeys, BlockSetting
from alm_cli.liabilities.liability import Liability
from alm_cli.liabilities.life.block import Deaths, LifeBlock
from alm_cli.liabilities.life.files.contracts import read_contracts
from alm_cli.liabilities.life.files.mortality import read_mortality
from alm_cli.liabilities.life.files.mortality_words import class_words, sex_in
from alm_cli.liabilities.life.files.policies import read_policies
from alm_cli.liabilities.life.files.policy_tables import Mortality
from alm_cli.liabilities.life.mortality import AgeBasis, Basis, MortalityTable
from alm_cli.loaders.inputs import Inputs
from alm_cli.spec.document import At
from alm_cli.spec.fields import Idle, Number, Whole, decimal_within
from alm_cli.spec.tables import Table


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


class PolicyTable(Table):
    in_force_only: bool | None = None
    """Leave out the policies that have ended by the valuation date, or are yet to be issued."""


class PolicyKeys(BlockKeys):
    key = "policies"
    policies: PolicyTable
    mortality: MortalitySpec
    contracts: Table | None = None
    """Products of your own: product, time, and the amounts certain, if_alive and on_death."""
    deaths: Deaths = "exact"
    """How they are simulated."""

    @classmethod
    def long_form(cls, value: Any) -> Any:
        if "mortality" not in value:
            raise ValueError("policies need a table of mortality. Add  mortality: FILE")
        return value

    def blocks(self, at: At, setting: BlockSetting, names: tuple[str, ...]) -> dict[str, Liability]:
        inputs, problems = setting.inputs, Problems()
        with problems.collect():
            mortality = inputs.shared(_mortality, self.mortality, at / "mortality", setting.day, inputs)
        with problems.collect():
            contracts = inputs.read(self.contracts, at / "contracts", read_contracts) if self.contracts else {}
        problems.raise_any()
        whole_lives = setting.is_simulated and self.deaths == "exact"
        terms = bool(self.policies.in_force_only), mortality, contracts, setting.day, whole_lives
        portfolio = inputs.read(self.policies, at / self.key, read_policies, *terms)
        return {"": inputs.shared(LifeBlock, portfolio, self.deaths)}

    def idle_keys(self, at: At, is_simulated: bool) -> Iterator[Idle]:
        mortality, place = self.mortality, at / "mortality"
        if not mortality.improvement:
            yield from mortality.idle(place, "without an improvement", "base_year")
        if mortality.tables:
            yield from mortality.idle(place, "beside tables, which take their own", *Table.model_fields)
        if mortality.rates == "ultimate":
            yield from mortality.idle(place, "on ultimate rates", "select_ages")
        if not is_simulated:
            yield from self.idle(at, "", "deaths")


def _mortality(spec: MortalitySpec, at: At, day: date | None, inputs: Inputs) -> Mortality:
    """The tables, with the spec's choice of rates, multiplier and improvement."""
    tables, years_improved = _tables(spec, at, inputs), 0.0
    if spec.base_year:
        if day is None:
            raise InputError(f"{at / 'base_year'}: the years since then need a valuation_date. Add one.")
        years_improved = day.year + day.timetuple().tm_yday / 365.25 - spec.base_year - 0.5
    rates = [_chosen_rates(table, spec).by_issue_age(spec.close_table) for table in tables.values()]
    basis = Basis(rates, spec.fractional_ages == "constant_force", spec.multiplier, spec.improvement, years_improved)
    stated = {name: replace(table, age_basis=spec.age_basis or table.age_basis) for name, table in tables.items()}
    return Mortality(basis, stated, at)


def _tables(spec: MortalitySpec, at: At, inputs: Inputs) -> dict[str, MortalityTable]:
    """By sex or class. A file of several, listed under one of those names, gives that one."""
    if not spec.tables:
        table = Table.model_validate(spec.model_dump(include=set(Table.model_fields)))
        return inputs.read(table, at, read_mortality, spec.select_by)
    tables = {}
    for name, table in spec.tables.items():
        place = at / "tables" / name
        found = inputs.read(table, place, read_mortality, spec.select_by)
        own = [rates for label, rates in found.items() if len(found) == 1 or class_words(label) == class_words(name)]
        if len(own) != 1:
            cure = place.add("table: ONE OF THEM")
            raise InputError(f"{place}: the file holds several tables: {', '.join(found)}.\n{cure}")
        tables[name] = own[0]
    sexes = {name: (sex_in(class_words(name)), table.sex) for name, table in tables.items()}
    if {("male", "female"), ("female", "male")} <= set(sexes.values()):
        raise InputError(f"{at / 'tables'}: the men's table is named for women, and the women's for men. Swap them.")
    return tables


def _chosen_rates(table: MortalityTable, spec: MortalitySpec) -> MortalityTable:
    if spec.rates == "ultimate" or table.select is None:
        return replace(table, select=None)
    if spec.select_ages == "exact":
        return table
    tabled = np.flatnonzero(~np.isnan(table.select).all(axis=1))
    distance = abs(np.arange(len(table.select))[:, None] - tabled)
    within_band = distance.min(axis=1, keepdims=True) <= np.diff(tabled).max(initial=0) / 2
    return replace(table, select=np.where(within_band, table.select[tabled[distance.argmin(axis=1)]], np.nan))
