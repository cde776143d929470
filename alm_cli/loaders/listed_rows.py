"""A table that is listed in the spec itself, with one mapping for each row."""

from dataclasses import replace
from typing import Any

import numpy as np

from alm_cli.errors import InputError
from alm_cli.loaders.cells import Cells
from alm_cli.loaders.sheet import Sheet
from alm_cli.spec.nodes import KeyPath, WrittenNumber


def listed_sheet(rows: list[dict[str, Any]], at: KeyPath, label: str) -> Sheet:
    """The rows under every key that any of them has. Each is known by its line in the spec, if it has one."""
    rows_at = at if isinstance(at.node.value, list) else at / "rows"
    headings = list(dict.fromkeys(key for row in rows for key in row))
    if not headings:
        raise InputError(f"{at}: the table has no rows. List at least one.")
    for index, row in enumerate(rows):
        # YAML reads {amount: 1,250} as an amount of 1 and a key 250 with no value.
        if any(key[:1].isdigit() and value is None for key, value in row.items()):
            raise InputError(f"{rows_at / index}: a comma splits a number here. Use a decimal point and no separator.")

    columns = [_cells([heading, *(row.get(heading) for row in rows)]) for heading in headings]
    spec_lines = [(rows_at / index).node.line for index in range(len(rows))]
    has_lines = all(spec_lines)
    return Sheet(
        label,
        columns,
        np.array([rows_at.node.line, *spec_lines]) if has_lines else np.arange(len(rows) + 1),
        "rows in the spec",
        line_word="line" if has_lines else "row",
        uses_points=True,
        has_headings=True,
    )


def _cells(values: list[Any]) -> Cells:
    """A number such as 1.10 keeps its digits, in case the column turns out to hold labels."""
    cells = Cells.of(values)
    if not any(isinstance(value, WrittenNumber) for value in values):
        return cells
    as_text = Cells.of([str(value) if isinstance(value, int | float) else value for value in values])
    return replace(cells, read_as_text=lambda: as_text.text)
