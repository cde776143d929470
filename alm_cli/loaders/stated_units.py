"""The reading option `units`, and what each unit is worth."""

from collections.abc import Mapping

from alm_cli.cash_flows import DAYS_PER_YEAR
from alm_cli.errors import InputError
from alm_cli.loaders.column import Column
from alm_cli.spec.tables import ANY_COLUMN

AMOUNT_UNITS = {"ones": 1.0, "thousands": 1e3, "millions": 1e6, "billions": 1e9}
"""What an amount in each unit is multiplied by."""
RATE_UNITS = {"decimal": 1.0, "percent": 100.0, "basis_points": 10_000.0}
"""What a rate in each unit is divided by."""
PROBABILITY_UNITS = {"decimal": 1.0, "percent": 100.0, "per_mille": 1000.0}
"""What a probability in each unit is divided by."""
TIME_UNITS = {"years": 1.0, "quarters": 4.0, "months": 12.0, "days": float(DAYS_PER_YEAR)}
"""How many of each unit make a year."""


def stated_unit(column: Column, units: Mapping[str, float]) -> str | None:
    """The unit that the spec gives this column: by name, or as the one for every column that can be in `units`."""
    unit_by_column = column.source.options.units
    column.source.applied_options |= {("units", name) for name in (column.name, *units)}
    unit = unit_by_column.get(column.name)
    if unit and unit not in units:
        raise InputError(f"{column.source.at / 'units'}: {column.name} cannot be in {unit}. Use {' or '.join(units)}.")
    if unit:
        return unit
    general_unit = unit_by_column.get(ANY_COLUMN)
    return general_unit if general_unit in units else None
