"""A block's `mortality`."""

from dataclasses import replace
from datetime import date
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from alm_cli.errors import InputError
from alm_cli.liabilities.life.files.block_mortality import BlockMortality, sexes_of
from alm_cli.liabilities.life.files.central_rates import MortalityMeasure
from alm_cli.liabilities.life.files.mortality import read_mortality
from alm_cli.liabilities.life.files.mortality_words import class_words, sex_of_class
from alm_cli.liabilities.life.files.smoking_words import smoking_in
from alm_cli.liabilities.life.keys.improvement import ScaleTable, build_improvement
from alm_cli.liabilities.life.keys.titled_table import TitledTable
from alm_cli.liabilities.life.mortality_basis import MortalityBasis
from alm_cli.liabilities.life.mortality_table import AgeBasis, MortalityTable
from alm_cli.loaders.inputs import InputReader
from alm_cli.spec.fields import Number, WholeNumber, decimal_within, is_written_number, or_table
from alm_cli.spec.nodes import KeyPath

_YearlyImprovement = Annotated[Number, decimal_within(-0.1, 0.1)]


class RatesTable(TitledTable):
    """A mortality table: one of the Society of Actuaries' files, or any table of `age` and `q` (or `lx`)."""

    holds: MortalityMeasure | None = None
    """What the table's numbers are: probabilities of death q, or central rates m, which are deaths over exposure and
    are valued as q = 1 - exp(-m). If this is left out, they are what the file says, or else probabilities."""


def _is_scale(value: Any) -> bool:
    """Whether the spec gives improvement as a table or a file's name, and not as one rate."""
    if isinstance(value, str):
        return not is_written_number(value)
    return isinstance(value, dict | list | ScaleTable)


class MortalitySpec(RatesTable):
    """The mortality basis: one table, or `tables` by sex or class; and how the rates are used."""

    tables: Annotated[dict[str, RatesTable], Field(min_length=1)] | None = None
    """A table for each sex or class, in place of one file, such as `{male: m.xml, female: f.xml}`. A name may give
    both, as `male smoker`."""
    rates: Literal["select", "ultimate"] = "select"
    """Whether to use a table's select rates, if it has any, or only its ultimate ones."""
    select_ages: Literal["exact", "nearest"] = "exact"
    """How an age at issue finds its select rates. Use `nearest` if the table's issue ages are the middles of bands."""
    select_by: Literal["issue_age", "attained_age"] | None = None
    """The age that each row of a select table is for. If this is left out, the table's headings must say, except
    in the Society of Actuaries' files."""
    age_basis: AgeBasis | None = None
    """How the table counts ages. An age at issue that comes from dates is counted so, and a stated age is taken as it
    is. If this is left out, it is what the table says, or else exact."""
    fractional_ages: Literal["uniform", "constant_force"] = "uniform"
    """The assumption within each year of age: a uniform distribution of deaths, or a constant force of mortality."""
    multiplier: Annotated[Number, decimal_within(0, 20)] = 1.0
    """The multiple of every rate in the table, such as 90%. No rate goes above 1, and a rate of 1 stays 1."""
    improvement: Annotated[_YearlyImprovement | ScaleTable, or_table(_is_scale, ScaleTable, _YearlyImprovement)] = 0.0
    """The yearly fall in every rate, such as 1%; or a scale of improvement by age, or by age and calendar year."""
    base_year: Annotated[WholeNumber, Field(ge=1900, le=2200)] | None = None
    """The calendar year whose rates the table gives. One rate of improvement runs from the middle of that year, and a
    scale from its 1 January. If this is left out, improvement starts at the valuation date. A scale by year needs
    it."""
    close_table: bool = False
    """Whether everyone dies in the year after the table's last age, if its last rate is below 1. Otherwise a policy
    that outlasts the table is an error."""

    @model_validator(mode="after")
    def _has_a_source(self) -> Self:
        self.require_exactly_one("file", "rows", "tables")
        return self


def build_mortality(
    spec: MortalitySpec, at: KeyPath, valuation_date: date | None, inputs: InputReader
) -> BlockMortality:
    """The tables, with the spec's choice of rates, multiplier and improvement.

    If any table has select rates, the basis holds them all a second time without those, for spouses.
    """
    tables = _read_tables(spec, at, inputs)
    years_improved = _years_since_base_year(spec, at, valuation_date)
    has_select = any(table.select is not None for table in tables.values())
    basis_tables = [_with_chosen_select_rates(table, spec) for table in tables.values()]
    if has_select:
        basis_tables += [replace(table, select=None) for table in tables.values()]

    basis = MortalityBasis(
        tables=[table.by_issue_age(closed=spec.close_table) for table in basis_tables],
        constant_force=spec.fractional_ages == "constant_force",
        multiplier=spec.multiplier,
    )
    mortality = BlockMortality(
        basis,
        tables={name: replace(table, age_basis=spec.age_basis or table.age_basis) for name, table in tables.items()},
        at=at,
        first_ultimate_table=len(tables) if has_select else 0,
    )
    if not isinstance(spec.improvement, ScaleTable):
        return replace(mortality, basis=replace(basis, improvement=spec.improvement, years_improved=years_improved))

    improvement = build_improvement(spec.improvement, at, sexes_of(tables), spec.base_year, valuation_date, inputs)
    log_factors = improvement.log_factors
    if has_select:
        log_factors = np.concatenate([log_factors, log_factors])
    return replace(
        mortality,
        basis=replace(basis, log_improvement_factors=log_factors, improvement_factors_start=improvement.start),
        improved_ages=improvement.ages,
        single_sex_scales=improvement.single_sex_scales,
    )


def _years_since_base_year(spec: MortalitySpec, at: KeyPath, valuation_date: date | None) -> float:
    """The years from the middle of the table's base year to the valuation date, or 0 if there is no base year."""
    if not spec.base_year:
        return 0.0
    if valuation_date is None:
        raise InputError(f"{at / 'base_year'}: the years since then need a valuation_date. Add one.")
    today = valuation_date.year + valuation_date.timetuple().tm_yday / 365.25
    return today - spec.base_year - 0.5


def _read_tables(spec: MortalitySpec, at: KeyPath, inputs: InputReader) -> dict[str, MortalityTable]:
    """The tables by sex or class. A file of several, listed under one of those names, gives that one."""
    if not spec.tables:
        only_file = RatesTable.model_validate(spec.model_dump(include=set(RatesTable.model_fields)))
        return _tables_in_file(only_file, at, spec.select_by, inputs)

    tables = {}
    for name, file in spec.tables.items():
        at_table = at / "tables" / name
        in_file = _tables_in_file(file, at_table, spec.select_by, inputs)
        matching = [label for label in in_file if len(in_file) == 1 or class_words(label) == class_words(name)]
        if len(matching) != 1:
            cure = at_table.cure_by_adding("table: ONE OF THEM")
            raise InputError(f"{at_table}: the file holds several tables: {', '.join(in_file)}.\n{cure}")
        tables[name] = in_file[matching[0]]

    listed_and_titled = {(sex_of_class(name), table.sex) for name, table in tables.items()}
    if {("male", "female"), ("female", "male")} <= listed_and_titled:
        raise InputError(f"{at / 'tables'}: the men's table is named for women, and the women's for men. Swap them.")
    return {name: _listed_under(name, table, at / "tables" / name, inputs) for name, table in tables.items()}


def _tables_in_file(
    file: RatesTable, at: KeyPath, select_by: str | None, inputs: InputReader
) -> dict[str, MortalityTable]:
    tables = inputs.read(file, at, read_mortality, select_by, file.holds)
    if not file.any_life:
        return tables
    return {
        name: replace(table, sex=None, smoking=None, sex_by_name=None, smoking_by_name=None)
        for name, table in tables.items()
    }


def _listed_under(name: str, table: MortalityTable, at: KeyPath, inputs: InputReader) -> MortalityTable:
    """The table under the spec's name for it, which decides whom it serves. A file that disagrees gets a warning."""
    listed_smoking = smoking_in(name)
    listed_and_titled = [(sex_of_class(name), table.sex), (listed_smoking, table.smoking or table.smoking_by_name)]
    for listed, titled in listed_and_titled:
        if listed and titled and listed != titled:
            inputs.warnings.append(
                f"{at}: this table says that it is for {titled} lives, but it serves {listed} ones. Name another or, "
                f"if that is meant: {at.cure_by_adding('any_life: true')}"
            )
    return replace(table, smoking=listed_smoking or table.smoking)


def _with_chosen_select_rates(table: MortalityTable, spec: MortalitySpec) -> MortalityTable:
    """The table without select rates, with them as they are, or with each row spread over its band of issue ages."""
    if spec.rates == "ultimate" or table.select is None:
        return replace(table, select=None)
    if spec.select_ages == "exact":
        return table

    tabled_ages = np.flatnonzero(~np.isnan(table.select).all(axis=1))
    distances = abs(np.arange(len(table.select))[:, None] - tabled_ages)
    nearest_ages = tabled_ages[distances.argmin(axis=1)]
    band_width = np.diff(tabled_ages).max(initial=0)
    is_within_band = distances.min(axis=1, keepdims=True) <= band_width / 2
    return replace(table, select=np.where(is_within_band, table.select[nearest_ages], np.nan))
