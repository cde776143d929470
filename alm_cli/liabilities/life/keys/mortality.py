"""A block's `mortality`."""

from calendar import isleap
from dataclasses import replace
from datetime import date
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from alm_cli.arrays import Paths
from alm_cli.cash_flows import LONGEST_TERM
from alm_cli.errors import InputError
from alm_cli.liabilities.life.files.improvement import read_scales
from alm_cli.liabilities.life.files.mortality import read_mortality
from alm_cli.liabilities.life.files.mortality_words import class_words, sex_in
from alm_cli.liabilities.life.files.policy_tables import Mortality
from alm_cli.liabilities.life.mortality import OLDEST_AGE, AgeBasis, Basis, MortalityTable
from alm_cli.loaders.inputs import Inputs
from alm_cli.spec.document import At
from alm_cli.spec.fields import Number, Whole, decimal_within, is_written_number, or_table
from alm_cli.spec.tables import Table

_Yearly = Annotated[Number, decimal_within(-0.1, 0.1)]


class ScaleTable(Table):
    """One scale of improvement, or `tables` by sex."""

    short_forms = ("object",)
    tables: dict[Literal["male", "female"], Table] | None = None

    @classmethod
    def long_form(cls, value: Any) -> Any:
        is_by_sex = isinstance(value, dict) and value and value.keys() <= {"male", "female"}
        return {"tables": value} if is_by_sex else super().long_form(value)

    @model_validator(mode="after")
    def _has_a_source(self) -> Self:
        self.exactly_one("file", "rows", "tables")
        return self


def _is_scale(value: Any) -> bool:
    return isinstance(value, dict | list | ScaleTable) or (isinstance(value, str) and not is_written_number(value))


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
    improvement: Annotated[_Yearly | ScaleTable, or_table(_is_scale, ScaleTable, _Yearly)] = 0.0
    """The yearly fall in every rate; or a scale by age, or by age and year."""
    base_year: Annotated[Whole, Field(ge=1900, le=2200)] | None = None
    """The year whose rates the table gives. By default, improvement starts at the valuation date."""
    close_table: bool = False
    """If the table ends with a rate below 1, everyone dies in the following year."""

    @model_validator(mode="after")
    def _has_a_source(self) -> Self:
        self.exactly_one("file", "rows", "tables")
        return self


def build_mortality(spec: MortalitySpec, at: At, day: date | None, inputs: Inputs) -> Mortality:
    """The tables, with the spec's choice of rates, multiplier and improvement."""
    tables, years_improved = _tables(spec, at, inputs), 0.0
    if spec.base_year:
        if day is None:
            raise InputError(f"{at / 'base_year'}: the years since then need a valuation_date. Add one.")
        years_improved = day.year + day.timetuple().tm_yday / 365.25 - spec.base_year - 0.5
    rates = [_chosen_rates(table, spec).by_issue_age(spec.close_table) for table in tables.values()]
    has_select = any(table.select is not None for table in tables.values())
    rates += [replace(table, select=None).by_issue_age(spec.close_table) for table in tables.values() if has_select]
    basis, ages = Basis(rates, spec.fractional_ages == "constant_force", spec.multiplier), (0, OLDEST_AGE)
    if isinstance(spec.improvement, ScaleTable):
        sexes = [table.sex or sex_in(class_words(name)) for name, table in tables.items()] * (1 + has_select)
        scales, start = _scales(spec.improvement, at / "improvement", sexes, spec.base_year, day, inputs)
        covered = np.flatnonzero(~np.isnan(scales).any(axis=(0, 2)))
        basis, ages = (
            replace(basis, scales=np.nan_to_num(scales), scales_start=start),
            (int(covered[0]), int(covered[-1])),
        )
    else:
        basis = replace(basis, improvement=spec.improvement, years_improved=years_improved)
    stated = {name: replace(table, age_basis=spec.age_basis or table.age_basis) for name, table in tables.items()}
    return Mortality(basis, stated, at, len(tables) * has_select, ages)


def _scales(
    spec: ScaleTable, at: At, sexes: list[str | None], base_year: int | None, day: date | None, inputs: Inputs
) -> tuple[Paths, float]:
    """For each table, as the Society of Actuaries applies them; and the time of their first year's start.

    A year of age that starts on 1 January of year Y has had the improvements of the years after the base year up to Y.
    """
    found = inputs.read(spec, at, read_scales) if not spec.tables else {}
    for name, table in (spec.tables or {}).items():
        own = inputs.read(table, at / "tables" / name, read_scales)
        if not (scale := own.get(name) or own.get(None)):
            raise InputError(f"{at / 'tables' / name}: this scale is for the other sex. Swap the files.")
        found[name] = scale
    now = (day.year + day.timetuple().tm_yday / (365 + isleap(day.year))) if day else 0.0
    years, logs = np.arange(int(now) - 2, int(now) + LONGEST_TERM + 4), []
    for sex in sexes:
        if not (
            scale := found.get(sex)
            or found.get(None)
            or (next(iter(found.values())) if len(found) == 1 and not sex else None)
        ):
            raise InputError(f"{at}: no scale is for {sex or 'all'} lives. Give  tables: {{male: FILE, female: FILE}}")
        if scale.first_year is None:
            logs.append(np.log1p(-scale.rates) * (years - (base_year or now)))
            continue
        if base_year is None or scale.first_year > base_year + 1:
            raise InputError(
                f"{at}: a scale by year needs the base_year of the table, and a rate for every year after it. This one "
                f"starts in {scale.first_year}.\n" + At(at.root, at.key[:-1]).add("base_year: YEAR")
            )
        every = np.arange(min(years[0], base_year), max(years[-1], base_year) + 1)
        totals = np.cumsum(np.log1p(-scale.rates.take(every - scale.first_year, axis=1, mode="clip")), axis=1)
        logs.append(totals[:, years - every[0]] - totals[:, base_year - every[0], None])
    return np.array(logs), float(years[0] - now)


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
