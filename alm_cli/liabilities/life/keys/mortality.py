"""A block's `mortality`."""

from calendar import isleap
from dataclasses import replace
from datetime import date
from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from alm_cli.arrays import Paths
from alm_cli.cash_flows import LONGEST_TERM
from alm_cli.errors import InputError
from alm_cli.liabilities.life.files.central_rates import MortalityMeasure
from alm_cli.liabilities.life.files.factors import ScaleMeasure
from alm_cli.liabilities.life.files.improvement import Scale, read_scales
from alm_cli.liabilities.life.files.mortality import read_mortality
from alm_cli.liabilities.life.files.mortality_words import class_words, sex_in, smoking_in
from alm_cli.liabilities.life.files.policy_tables import Mortality, ScaleSex, sexes_of
from alm_cli.liabilities.life.mortality import OLDEST_AGE, AgeBasis, Basis, MortalityTable
from alm_cli.loaders.inputs import Inputs
from alm_cli.spec.document import At
from alm_cli.spec.fields import Number, Whole, decimal_within, is_written_number, or_table
from alm_cli.spec.tables import Table

_Yearly = Annotated[Number, decimal_within(-0.1, 0.1)]


class _TitledTable(Table):
    any_life: bool | None = None
    """Let it serve other lives than those of the sex or smoking status that its file says it is for."""


class RatesTable(_TitledTable):
    holds: MortalityMeasure | None = None
    """Probabilities of death, or central rates: deaths over exposure. By default what the file says, or the first."""


class OneScale(_TitledTable):
    holds: ScaleMeasure | None = None
    """What its numbers are. By default yearly rates, unless the file shows otherwise."""


class ScaleTable(OneScale):
    """One scale of improvement, or `tables` by sex."""

    short_forms = ("object",)
    tables: dict[Literal["male", "female"], OneScale] | None = None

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


class MortalitySpec(RatesTable):
    """One table, or `tables` by sex or class; and how its rates are used."""

    tables: Annotated[dict[str, RatesTable], Field(min_length=1)] | None = None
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


class _GivenScale(NamedTuple):
    """A scale of improvement, with its place in the spec."""

    scale: Scale
    at: At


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
    scale_sexes: list[ScaleSex] = []
    if isinstance(spec.improvement, ScaleTable):
        by_sex = _read_scales(spec.improvement, at / "improvement", inputs)
        chosen = [_scale_for(sex, by_sex, at) for sex in sexes_of(tables)]
        scale_sexes = _scale_sexes(by_sex, chosen)
        each = [by_sex[sex].scale for sex in chosen] * (1 + has_select)
        scales, start = _scales(each, at / "improvement", spec.base_year, day)
        covered = np.flatnonzero(~np.isnan(scales).any(axis=(0, 2)))
        basis, ages = (
            replace(basis, scales=np.nan_to_num(scales), scales_start=start),
            (int(covered[0]), int(covered[-1])),
        )
    else:
        basis = replace(basis, improvement=spec.improvement, years_improved=years_improved)
    stated = {name: replace(table, age_basis=spec.age_basis or table.age_basis) for name, table in tables.items()}
    return Mortality(basis, stated, at, len(tables) * has_select, ages, scale_sexes)


def _read_scales(spec: ScaleTable, at: At, inputs: Inputs) -> dict[str | None, _GivenScale]:
    """The scales by sex, or under None for one that serves both."""
    if not spec.tables:
        return {sex: _GivenScale(scale, at) for sex, scale in _scales_in_file(spec, at, inputs).items()}
    if beside := spec.given("holds", "any_life"):
        raise InputError(f"{at / beside[0]}: each of the tables takes its own. Move this key into them.")
    found: dict[str | None, _GivenScale] = {}
    for name, table in spec.tables.items():
        place = at / "tables" / name
        own = _scales_in_file(table, place, inputs)
        if not (scale := own.get(name) or own.get(None)):
            cure = place.add("any_life: true")
            raise InputError(f"{place}: this scale is for the other sex. Swap the files or, if it is meant:\n{cure}")
        serves_both = table.any_life and len(spec.tables) == 1
        found[None if serves_both else name] = _GivenScale(scale, place)
    if {(sex, given.scale.titled_sex) for sex, given in found.items()} == {("male", "female"), ("female", "male")}:
        raise InputError(f"{at}: the men's scale is titled for women, and the women's for men. Swap them.")
    return found


def _scales_in_file(table: OneScale, at: At, inputs: Inputs) -> dict[str | None, Scale]:
    found = inputs.read(table, at, read_scales, table.holds)
    if table.any_life and len(found) == 1:
        (scale,) = found.values()
        return {None: scale._replace(titled_sex=None, sex_by_name=None)}
    return found


def _scale_for(sex: str | None, found: dict[str | None, _GivenScale], at: At) -> str | None:
    """The key of the scale that improves a table for this sex. An only scale improves every table."""
    if sex in found:
        return sex
    if None in found:
        return None
    if len(found) == 1:
        return next(iter(found))
    raise InputError(
        f"{at}: there is a scale of improvement for each sex, but a mortality table that is for neither. List the "
        f"mortality by sex too, as  tables: {{male: FILE, female: FILE}}  in {at.name}. Both may be the same file, "
        'each with its own reading options, and a name may give a class as well, as "male smoker".'
    )


def _scale_sexes(found: dict[str | None, _GivenScale], chosen: list[str | None]) -> list[ScaleSex]:
    """The scales that could serve the other sex than their own, which only the policies can show."""
    scale_sexes = []
    for key, (scale, at) in found.items():
        tables = [index for index, sex in enumerate(chosen) if sex == key]
        called = scale.titled_sex or scale.sex_by_name
        if key and len(found) == 1:
            scale_sexes.append(ScaleSex(key, True, at, tables))
        if called and called != key:
            scale_sexes.append(ScaleSex(called, False, at, tables))
    return scale_sexes


def _scales(scales: list[Scale], at: At, base_year: int | None, day: date | None) -> tuple[Paths, float]:
    """For each table, as the Society of Actuaries applies them; and the time of their first year's start.

    A year of age that starts on 1 January of year Y has had the improvements of the years after the base year up to Y.
    """
    now = (day.year + day.timetuple().tm_yday / (365 + isleap(day.year))) if day else 0.0
    years, logs = np.arange(int(now) - 2, int(now) + LONGEST_TERM + 4), []
    for scale in scales:
        if scale.first_year is None:
            logs.append(np.log1p(-scale.rates) * (years - (base_year or now)))
            continue
        if base_year and scale.was_cumulative and scale.first_year > base_year + 1:
            raise InputError(
                f"{at}: cumulative figures must start in the base year, {base_year}, and these start in "
                f"{scale.first_year - 1}. Add the years before that. In the base year a factor is 1."
            )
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
        table = RatesTable.model_validate(spec.model_dump(include=set(RatesTable.model_fields)))
        return _tables_in_file(table, at, spec.select_by, inputs)
    tables = {}
    for name, table in spec.tables.items():
        place = at / "tables" / name
        found = _tables_in_file(table, place, spec.select_by, inputs)
        own = [rates for label, rates in found.items() if len(found) == 1 or class_words(label) == class_words(name)]
        if len(own) != 1:
            cure = place.add("table: ONE OF THEM")
            raise InputError(f"{place}: the file holds several tables: {', '.join(found)}.\n{cure}")
        tables[name] = own[0]
    sexes = {name: (sex_in(class_words(name)), table.sex) for name, table in tables.items()}
    if {("male", "female"), ("female", "male")} <= set(sexes.values()):
        raise InputError(f"{at / 'tables'}: the men's table is named for women, and the women's for men. Swap them.")
    return {name: _under_name(name, table, at / "tables" / name, inputs) for name, table in tables.items()}


def _tables_in_file(table: RatesTable, at: At, select_by: str | None, inputs: Inputs) -> dict[str, MortalityTable]:
    found = inputs.read(table, at, read_mortality, select_by, table.holds)
    if table.any_life:
        return {
            name: replace(rates, sex=None, smoking=None, sex_by_name=None, smoking_by_name=None)
            for name, rates in found.items()
        }
    return found


def _under_name(name: str, table: MortalityTable, at: At, inputs: Inputs) -> MortalityTable:
    """The spec's name for a table decides whom it serves, with a warning if the file says otherwise."""
    sex = sex_in(class_words(name))
    smoking = smoking_in(name)
    for listed, own in (sex, table.sex), (smoking, table.smoking or table.smoking_by_name):
        if listed and own and listed != own:
            inputs.warnings.append(
                f"{at}: this table says that it is for {own} lives, but it serves {listed} ones. Name another or, if "
                f"that is meant: {at.add('any_life: true')}"
            )
    return replace(table, smoking=smoking or table.smoking)


def _chosen_rates(table: MortalityTable, spec: MortalitySpec) -> MortalityTable:
    if spec.rates == "ultimate" or table.select is None:
        return replace(table, select=None)
    if spec.select_ages == "exact":
        return table
    tabled = np.flatnonzero(~np.isnan(table.select).all(axis=1))
    distance = abs(np.arange(len(table.select))[:, None] - tabled)
    within_band = distance.min(axis=1, keepdims=True) <= np.diff(tabled).max(initial=0) / 2
    return replace(table, select=np.where(within_band, table.select[tabled[distance.argmin(axis=1)]], np.nan))
