"""A block's mortality tables and scales of improvement, with what is needed to check policies against them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from alm_cli.liabilities.life.files.mortality_words import sex_of_class
from alm_cli.liabilities.life.mortality_basis import MortalityBasis
from alm_cli.liabilities.life.mortality_table import OLDEST_AGE, MortalityTable
from alm_cli.spec.nodes import KeyPath

ALL_AGES = (0, OLDEST_AGE)


class SingleSexScale(NamedTuple):
    """A scale of improvement that says it is for one sex."""

    sex: str
    is_certain: bool
    """Whether its columns, its publisher or the spec say so, and not just its title or its file's name."""
    at: KeyPath
    tables: list[int]
    """The positions of the mortality tables that it improves."""


@dataclass(frozen=True, eq=False)
class BlockMortality:
    """A block's mortality, as the spec gives it."""

    basis: MortalityBasis
    tables: Mapping[str, MortalityTable]
    """The tables by sex or class, in the basis's order. The name is "" if one serves every life."""
    at: KeyPath
    first_ultimate_table: int = 0
    """The position from which the basis has the same tables without their select rates, for spouses."""
    improved_ages: tuple[int, int] = ALL_AGES
    """The first and last ages that every scale of improvement covers."""
    single_sex_scales: Sequence[SingleSexScale] = ()

    @property
    def sexes(self) -> list[str | None]:
        return sexes_of(self.tables)

    def place_of(self, name: str) -> KeyPath:
        """Where the spec gives the table of this name."""
        return self.at / "tables" / name if self.at.node.child("tables") else self.at


def sexes_of(tables: Mapping[str, MortalityTable]) -> list[str | None]:
    """The sex that each table is for, by its own word or else by the name that it is listed under."""
    return [table.sex or sex_of_class(name) for name, table in tables.items()]
