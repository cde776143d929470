"""A block's `mortality.improvement`, where it is a scale rather than one rate."""

from calendar import isleap
from collections.abc import Sequence
from datetime import date
from typing import Any, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import model_validator

from alm_cli.arrays import Indices, Matrix
from alm_cli.cash_flows import LONGEST_TERM
from alm_cli.errors import InputError
from alm_cli.liabilities.life.files.block_mortality import SingleSexScale
from alm_cli.liabilities.life.files.improvement import Scale, read_scales
from alm_cli.liabilities.life.files.scale_shapes import ScaleMeasure
from alm_cli.liabilities.life.keys.titled_table import TitledTable
from alm_cli.loaders.inputs import InputReader
from alm_cli.spec.nodes import KeyPath

# A year of age can start before today and end after the longest term, so factors are needed for a few more years.
_SPARE_YEARS_BEFORE = 2
_SPARE_YEARS_AFTER = 4


class OneScale(TitledTable):
    """A scale of mortality improvement: a row for each age, and one column of rates or a column for each year."""

    holds: ScaleMeasure | None = None
    """What the scale's numbers are. Mortality that falls by 2% a year reads 0.02, 0.02 as `yearly_rates`; 0.98, 0.98 as
    `yearly_factors`; 1, 0.98, 0.9604 as `cumulative_factors`; and 0, 0.02, 0.0396 as `cumulative_rates`. If this is
    left out, they are yearly rates, unless the file shows otherwise."""


class ScaleTable(OneScale):
    """One scale of mortality improvement, or `tables` by sex."""

    short_forms = ("object",)
    tables: dict[Literal["male", "female"], OneScale] | None = None
    """A scale for each sex, in place of one file. The short form is `{male: FILE, female: FILE}`."""

    @classmethod
    def long_form(cls, value: Any) -> Any:
        is_by_sex = isinstance(value, dict) and value and value.keys() <= {"male", "female"}
        return {"tables": value} if is_by_sex else super().long_form(value)

    @model_validator(mode="after")
    def _has_a_source(self) -> Self:
        self.require_exactly_one("file", "rows", "tables")
        return self


class Improvement(NamedTuple):
    """The scales of improvement, as they apply to a block's mortality tables."""

    log_factors: NDArray[np.float64]
    """The logarithm of the rates' multiple, by table, age and calendar year. It is 0 at ages that a scale lacks."""
    start: float
    """The start of the first of those years, in years from the valuation date."""
    ages: tuple[int, int]
    """The first and last ages that every scale covers."""
    single_sex_scales: list[SingleSexScale]


class _PlacedScale(NamedTuple):
    """A scale of improvement, with its place in the spec."""

    scale: Scale
    at: KeyPath


_ScalesBySex = dict[str | None, _PlacedScale]
"""The scale for each sex, or under None one that serves both."""


def build_improvement(
    spec: ScaleTable,
    at_mortality: KeyPath,
    table_sexes: Sequence[str | None],
    base_year: int | None,
    valuation_date: date | None,
    inputs: InputReader,
) -> Improvement:
    """Reads the scales, and works out the improvement factors for a mortality table of each of these sexes."""
    at = at_mortality / "improvement"
    scales = _read_scales_by_sex(spec, at, inputs)
    scale_keys = [_key_of_scale_for(sex, scales, at_mortality) for sex in table_sexes]

    today = _as_calendar_year(valuation_date) if valuation_date else 0.0
    years = np.arange(int(today) - _SPARE_YEARS_BEFORE, int(today) + LONGEST_TERM + _SPARE_YEARS_AFTER)
    log_factors = np.array([_log_factors(scales[key].scale, years, base_year, today, at) for key in scale_keys])
    covered_ages = np.flatnonzero(~np.isnan(log_factors).any(axis=(0, 2)))
    return Improvement(
        log_factors=np.nan_to_num(log_factors),
        start=float(years[0] - today),
        ages=(int(covered_ages[0]), int(covered_ages[-1])),
        single_sex_scales=_single_sex_scales(scales, scale_keys),
    )


def _as_calendar_year(day: date) -> float:
    """The end of a day as a year with a fraction, so that 31 December 2025 is 2026."""
    days_in_year = 366 if isleap(day.year) else 365
    return day.year + day.timetuple().tm_yday / days_in_year


def _log_factors(scale: Scale, years: Indices, base_year: int | None, today: float, at: KeyPath) -> Matrix:
    """The logarithm of the rates' multiple by age (a row), for a year of age that starts on 1 January of each year.

    As the Society of Actuaries applies its scales, such a year has had the improvements r after the base year B:

        q(x, Y) = q(x, B) * (1 - r(x, B + 1)) * ... * (1 - r(x, Y))

    The scale's last year carries on. A scale by age alone runs from today if there is no base year.
    """
    if scale.first_year is None:
        return np.asarray(np.log1p(-scale.rates) * (years - (base_year or today)))

    if base_year and scale.was_cumulative and scale.first_year > base_year + 1:
        raise InputError(
            f"{at}: cumulative figures must start in the base year, {base_year}, and these start in "
            f"{scale.first_year - 1}. Add the years before that. In the base year a factor is 1."
        )
    if base_year is None or scale.first_year > base_year + 1:
        at_mortality = at.parent
        raise InputError(
            f"{at}: a scale by year needs the base_year of the table, and a rate for every year after it. This one "
            f"starts in {scale.first_year}.\n" + at_mortality.cure_by_adding("base_year: YEAR")
        )

    earliest_year = min(years[0], base_year)
    all_years = np.arange(earliest_year, max(years[-1], base_year) + 1)
    rates = scale.rates.take(all_years - scale.first_year, axis=1, mode="clip")
    running_totals = np.cumsum(np.log1p(-rates), axis=1)
    return np.asarray(running_totals[:, years - earliest_year] - running_totals[:, base_year - earliest_year, None])


def _read_scales_by_sex(spec: ScaleTable, at: KeyPath, inputs: InputReader) -> _ScalesBySex:
    """Reads the spec's one file of scales, or its file for each sex."""
    if not spec.tables:
        return {sex: _PlacedScale(scale, at) for sex, scale in _scales_in_file(spec, at, inputs).items()}
    misplaced_keys = spec.keys_set("holds", "any_life")
    if misplaced_keys:
        raise InputError(f"{at / misplaced_keys[0]}: each of the tables takes its own. Move this key into them.")

    scales: _ScalesBySex = {}
    for sex, table in spec.tables.items():
        at_table = at / "tables" / sex
        in_file = _scales_in_file(table, at_table, inputs)
        scale = in_file.get(sex) or in_file.get(None)
        if not scale:
            cure = at_table.cure_by_adding("any_life: true")
            raise InputError(f"{at_table}: this scale is for the other sex. Swap the files or, if it is meant:\n{cure}")
        serves_both = table.any_life and len(spec.tables) == 1
        scales[None if serves_both else sex] = _PlacedScale(scale, at_table)

    listed_and_titled = {(sex, placed.scale.titled_sex) for sex, placed in scales.items()}
    if listed_and_titled == {("male", "female"), ("female", "male")}:
        raise InputError(f"{at}: the men's scale is titled for women, and the women's for men. Swap them.")
    return scales


def _scales_in_file(table: OneScale, at: KeyPath, inputs: InputReader) -> dict[str | None, Scale]:
    scales = inputs.read(table, at, read_scales, table.holds)
    if table.any_life and len(scales) == 1:
        (scale,) = scales.values()
        return {None: scale._replace(titled_sex=None, sex_by_name=None)}
    return scales


def _key_of_scale_for(sex: str | None, scales: _ScalesBySex, at_mortality: KeyPath) -> str | None:
    """The key of the scale that improves a table for this sex. An only scale improves every table."""
    if sex in scales:
        return sex
    if None in scales:
        return None
    if len(scales) == 1:
        (only_key,) = scales
        return only_key
    raise InputError(
        f"{at_mortality}: there is a scale of improvement for each sex, but a mortality table that is for neither. "
        f"List the mortality by sex too, as  tables: {{male: FILE, female: FILE}}  in {at_mortality.name}. Both may be "
        'the same file, each with its own reading options, and a name may give a class as well, as "male smoker".'
    )


def _single_sex_scales(scales: _ScalesBySex, scale_keys: list[str | None]) -> list[SingleSexScale]:
    """The scales that could serve the other sex than their own, which only the policies can show."""
    single_sex_scales = []
    for key, (scale, at) in scales.items():
        tables = [table for table, scale_key in enumerate(scale_keys) if scale_key == key]
        described_sex = scale.titled_sex or scale.sex_by_name
        if key and len(scales) == 1:
            single_sex_scales.append(SingleSexScale(key, is_certain=True, at=at, tables=tables))
        if described_sex and described_sex != key:
            single_sex_scales.append(SingleSexScale(described_sex, is_certain=False, at=at, tables=tables))
    return single_sex_scales
