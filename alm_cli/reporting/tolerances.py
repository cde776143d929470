"""How far a figure may move before a comparison reports it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import isfinite
from numbers import Real
from typing import NamedTuple, Self

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, suggest

ALL_OTHERS = ""
"""The name under which a tolerance applies to every measure and table that has none of its own."""
_DEFAULT_TOLERANCE = 1e-9

Given = float | Mapping[str, float] | None


class RowTolerances(NamedTuple):
    """The tolerances of each row of one table."""

    absolute: Vector
    relative: Vector
    standard_errors: Vector


@dataclass(frozen=True)
class Tolerances:
    """Each kind of tolerance, by measure or table. A figure may move by the largest of the three."""

    absolute: Mapping[str, float] = field(default_factory=dict)
    relative: Mapping[str, float] = field(default_factory=dict)
    """A share of the golden figure."""
    standard_errors: Mapping[str, float] = field(default_factory=dict)
    """A number of standard errors of the difference."""

    @classmethod
    def of(cls, absolute: Given, relative: Given, standard_errors: Given) -> Self:
        """The tolerances that the Python API was given."""
        return cls(
            absolute=_by_name("absolute", absolute),
            relative=_by_name("relative", relative),
            standard_errors=_by_name("standard_errors", standard_errors),
        )

    def refuse_unknown_names(self, known: set[str]) -> None:
        """A tolerance for a measure or table that does not exist is a misspelling, and would do nothing."""
        for name in (*self.absolute, *self.relative, *self.standard_errors):
            if name != ALL_OTHERS and name not in known:
                cure = suggest(name, sorted(known))
                raise InputError(f'a tolerance names "{name}", which is no measure or table here. {cure}')

    def for_rows(self, table: str, measures: Sequence[str | None]) -> RowTolerances:
        """A row takes the tolerance of its measure if there is one, and else that of its table."""

        def by_row(by_name: Mapping[str, float], default: float) -> Vector:
            general = by_name.get(table, by_name.get(ALL_OTHERS, default))
            return np.array([by_name.get(measure, general) if measure else general for measure in measures], float)

        return RowTolerances(
            absolute=by_row(self.absolute, _DEFAULT_TOLERANCE),
            relative=by_row(self.relative, _DEFAULT_TOLERANCE),
            standard_errors=by_row(self.standard_errors, 0.0),
        )


def is_tolerance(number: object) -> bool:
    """Whether a value can serve as a tolerance."""
    return isinstance(number, Real) and isfinite(number) and float(number) >= 0


def _by_name(argument: str, given: Given) -> Mapping[str, float]:
    if given is None:
        return {}
    by_name = given if isinstance(given, Mapping) else {ALL_OTHERS: given}
    if not all(map(is_tolerance, by_name.values())):
        raise InputError(
            f"{argument} is {given!r}. Give a number that is not negative, or a mapping from measures to such numbers."
        )
    return by_name
