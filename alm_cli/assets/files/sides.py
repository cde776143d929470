"""Which side of each derivative is held."""

from collections.abc import Sequence

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assets.files.derivative_labels import side_of
from alm_cli.assets.files.instruments import DERIVATIVES, Instrument, are_among
from alm_cli.assets.files.labels import meaning_of_type
from alm_cli.errors import InputError
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import as_yaml

SIDE = Field("side", r"direction|pay (or )?rec(eive)?|rec(eive)? (or )?pay|buy (or )?sell|fixed leg")
TYPES_BY_SIDE = {
    Instrument.SWAP: ("receiver", "payer"),
    Instrument.INFLATION_SWAP: ("inflation receiver", "inflation payer"),
    Instrument.FORWARD: ("forward purchase", "forward sale"),
}
"""The manual's two types for each derivative, with that of the long side first."""


def read_sides(table: Table, types: Sequence[Column], instruments: Sequence[Instrument], faces: Vector) -> Vector:
    """Each row's side, 1 or -1, by its type or by a column of sides. A forward whose amount is negative is a sale."""
    sides = np.ones(len(instruments))
    is_derivative = are_among(instruments, *DERIVATIVES)
    if not is_derivative.any():
        return sides

    side_columns = [table.column(index, SIDE.name) for index in matching_columns(table.source, table.headings, SIDE)]
    columns = [*types, *side_columns]
    for row in np.flatnonzero(is_derivative).tolist():
        instrument = instruments[row]
        sides_named = {side_of(column.cells[row], instrument) for column in columns} - {0}
        if instrument is Instrument.FORWARD and faces[row] < 0:
            sides_named.add(-1)
        if len(sides_named) != 1:
            raise _side_error(types, row, instrument, names_both_sides=bool(sides_named))
        sides[row] = sides_named.pop()
    return sides


def _side_error(types: Sequence[Column], row: int, instrument: Instrument, names_both_sides: bool) -> InputError:
    """The error for a row that names both sides or neither. It points at the type that names the instrument."""
    naming_columns = [column for column in types if meaning_of_type(column.cells[row]).instrument is instrument]
    column = naming_columns[0] if naming_columns else types[0]
    type_names = TYPES_BY_SIDE[instrument]
    choice = " or ".join(type_names)
    if names_both_sides:
        return column.error(row, f"this row names both sides of its {instrument.value}. Give it only {choice}.")

    label = as_yaml(column.cells[row])
    translations = [f"values: {{type: {{{label}: {name}}}}}" for name in type_names]
    return column.error(
        row,
        f"{{}} is a derivative, and nothing says which side of the {instrument.value} is held. Write {choice} as each "
        "row's type, or in a column side. If all such rows are on one side:" + column.cure_by_adding(*translations),
    )
