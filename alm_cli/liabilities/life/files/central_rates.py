"""Telling central death rates, which are deaths over exposure, from probabilities of death."""

import re
from typing import Literal, TypeVar

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.life.files.crude_rates import exposure_behind
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import quoted, words
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.scenarios.longevity.files import first_to_name, notes_of, quantities_in, titles_of

MortalityMeasure = Literal["probabilities", "central_rates"]
_Rates = TypeVar("_Rates", Vector, Matrix)
_DATABASE_HEADINGS = ["year", "age", "female", "male"]
"""The Human Mortality Database prints central rates under these, and never probabilities."""
_DERIVED = re.compile(
    r"\b(from|based on|using|not) ((the|observed|crude|smoothed) )*(central|m ?x|force|hazard|intens)"
)
"""Words that name what the rates were made from, and not what they are."""
_CENTRAL_EXPOSURE = re.compile(r"\b(central|(person|life) years|mid year|e ?x ?c|ec ?x)\b")


def as_probabilities(central_rates: _Rates) -> _Rates:
    """q = 1 - exp(-m), which takes the force of mortality as constant over each year of age."""
    return -np.expm1(-central_rates)


def column_is_central(table: Table, column: Column, stated: MortalityMeasure | None) -> bool:
    """Whether a column holds central rates: by the spec's word, its heading, the table's title or its exposure."""
    if stated:
        return stated == "central_rates"
    source = table.source
    in_heading = quantities_in(column.hint)
    own_title, *names = titles_of(table)
    sheet_name, file_name = names
    notes = [note for note in notes_of(table) if "central rates" in quantities_in(note)]
    title, in_title = first_to_name([own_title, sheet_name, *notes, file_name])
    exposure = exposure_behind(table, column) or ""
    is_over_central_exposure = bool(_CENTRAL_EXPOSURE.search(words(exposure)))
    crude = f"{quoted(column.heading)} is the deaths over {quoted(exposure)}"
    if "probabilities" in in_heading:
        has_other_functions = any("central rates" in quantities_in(heading) for heading in table.headings)
        if in_title == ["central rates"] and not has_other_functions and not _DERIVED.search(words(title)):
            _warn_of_doubt(source, f"the table is called {quoted(title)}")
        elif is_over_central_exposure:
            _warn_of_doubt(source, crude)
        return False
    if "central rates" in in_heading or "forces of mortality" in in_heading:
        return named_as_central(source, column.hint, None)
    if "forces of mortality" in in_title and title != own_title and title in names:
        _warn_of_doubt(source, f"the name {quoted(title)} speaks of the force of mortality")
        return False
    if named_as_central(source, title, None):
        return True
    if is_over_central_exposure and "probabilities" not in in_title:
        _warn_of_conversion(source, f"{crude}, so it holds central death rates m")
        return True
    if exposure and "initial" not in words(exposure):
        _warn_of_doubt(source, crude)
    elif "death rates" in in_title and "probabilities" not in in_title:
        _warn_of_doubt(source, f"the table is called {quoted(title)}")
    elif not title and [words(heading) for heading in table.headings[:4]] == _DATABASE_HEADINGS:
        _warn_of_doubt(source, "its columns are those of the Human Mortality Database's death rates")
    return False


def named_as_central(source: Source, name: str, stated: MortalityMeasure | None) -> bool:
    """Whether a table's name makes it certain that it holds central rates. The user is told if it does."""
    if stated:
        return stated == "central_rates"
    named = quantities_in(name)
    if _DERIVED.search(words(name)):
        return False
    if "probabilities" in named:
        if "central rates" in named:
            _warn_of_doubt(source, f"{quoted(name)} names two kinds of rate")
        return False
    if "forces of mortality" in named:
        raise InputError(
            f"{source.label}: {quoted(name)} names the force of mortality, which is not a probability of death. Give "
            "a column q. Or, if each is the mean force over its year of age, that is a central rate.\n"
            + source.at.add("holds: central_rates")
        )
    if "central rates" in named:
        _warn_of_conversion(source, "it holds central death rates m")
    return "central rates" in named


def refuse_counts(table: Table, column: Column, numbers: Vector) -> None:
    """Counts of deaths or of lives would pass for rates if they were given a unit. A file's name only warns of them."""
    name, named = first_to_name([column.hint, *titles_of(table)])
    are_counts = bool(named) and set(named) <= {"deaths", "exposures"}
    if not are_counts or re.search(r"\b(rates?|per|mortality)\b", words(name)):
        return
    cure = "Give the deaths over the exposure at each age, under the heading mx."
    if name in (column.hint, titles_of(table)[0]):
        column.refuse(numbers > 1, f"{{}} is not a probability, and {quoted(name)} names counts of {named[0]}. {cure}")
    elif (numbers > 1).any():
        _warn(
            table.source,
            f"the name {quoted(name)} speaks of counts of {named[0]}, but its numbers are taken as rates. {cure} Or, "
            f"if they are probabilities of death: {table.source.at.add('holds: probabilities')}",
        )


def _warn_of_conversion(source: Source, finding: str) -> None:
    _warn(
        source,
        f"{finding}, which are deaths over exposure and not probabilities. Each is turned into q = 1 - exp(-m). To "
        f"confirm that: {source.at.add('holds: central_rates')}",
    )


def _warn_of_doubt(source: Source, reason: str) -> None:
    cure = source.at.add("holds: central_rates", "holds: probabilities")
    _warn(
        source,
        f"{reason}, so it may hold central rates, which are deaths over exposure. Its rates are taken as "
        f"probabilities of death. Say which they are: {cure}",
    )


def _warn(source: Source, complaint: str) -> None:
    """Each column of a table may give the same warning, which is kept once."""
    warning = f"{source.label}: {complaint}"
    if warning not in source.reading.warnings:
        source.reading.warnings.append(warning)
