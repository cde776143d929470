"""A swap that is listed with a row for each of its legs."""

from collections.abc import Sequence

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assets.files.derivative_labels import is_a_floating_leg, is_documented_swap_type
from alm_cli.assets.files.descriptions import rows_where
from alm_cli.assets.files.instruments import Instrument
from alm_cli.assets.files.kinds import Kinds
from alm_cli.assets.files.schedules import HoldingSchedule
from alm_cli.assets.files.sides import SIDE
from alm_cli.curves.files.bonds import MATURITY
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.table import Table

_ONE_ROW = "List each swap on one row, with the side and the rate of its fixed leg."


def refuse_single_legs(
    table: Table,
    kinds: Kinds,
    notionals: Vector,
    currencies: Sequence[str | None],
    schedules: Sequence[HoldingSchedule],
) -> None:
    """Each row of a swap stands for both its legs, so a row that is one leg would double or cancel the hedge.

    A leg shows itself by its labels, or by another row with the same terms and the other side.
    """
    is_swap = kinds.are(Instrument.SWAP, Instrument.INFLATION_SWAP)
    if not is_swap.any():
        return
    types = kinds.descriptions.types.values()
    names = kinds.descriptions.names.values()
    sides = [table.look_at(index, SIDE.name) for index in matching_columns(table.source, table.headings, SIDE)]
    has_documented_type = np.any([rows_where(column, is_documented_swap_type) for column in types], axis=0)

    for column in (*types, *names, *sides):
        says_leg = column.cells.matching(r"(?i)\bleg\b")
        is_leg = is_swap & rows_where(column, is_a_floating_leg) & (says_leg | ~has_documented_type)
        column.refuse(is_leg, f"{{}} seems to be the floating leg of a swap. {_ONE_ROW}")

    sides_by_terms: dict[tuple[object, ...], float] = {}
    for row in np.flatnonzero(is_swap & ~has_documented_type).tolist():
        maturity = schedules[row].fixed_flows.times[-1]
        terms = (kinds.instruments[row], notionals[row], currencies[row], maturity)
        first_side = sides_by_terms.setdefault(terms, kinds.sides[row])
        if first_side != kinds.sides[row]:
            raise table.required_column(MATURITY).error(
                row,
                "an earlier swap has this maturity and notional amount, and the other side, so the two may be its "
                f"legs. {_ONE_ROW} If they are two swaps, give them types such as receiver and payer.",
            )
