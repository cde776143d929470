"""Telling central death rates m_x, which are deaths over exposure, from probabilities of death q_x."""

import re
from typing import Literal, TypeVar

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.life.files.crude_rates import exposure_behind
from alm_cli.loaders.column import Column
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import quoted, words
from alm_cli.scenarios.longevity.files import first_naming_a_quantity, notes_of, quantities_in, titles_of

MortalityMeasure = Literal["probabilities", "central_rates"]
"""What a mortality table's numbers are, as the spec's key `holds` says."""

_Rates = TypeVar("_Rates", Vector, Matrix)
_DATABASE_HEADINGS = ["year", "age", "female", "male"]
"""The Human Mortality Database prints central rates under these, and never probabilities."""
_DERIVED_FROM = re.compile(
    r"\b(from|based on|using|not) ((the|observed|crude|smoothed) )*(central|m ?x|force|hazard|intens)"
)
"""Words that name what the rates were made from, and not what they are."""
_CENTRAL_EXPOSURE = re.compile(r"\b(central|(person|life) years|mid year|e ?x ?c|ec ?x)\b")


def as_probabilities(central_rates: _Rates) -> _Rates:
    """The probabilities q = 1 - exp(-m), which take the force of mortality as constant over each year of age."""
    return -np.expm1(-central_rates)


def holds_central_rates(table: Table, column: Column, holds: MortalityMeasure | None) -> bool:
    """Whether a column holds central rates. The user is warned of a conversion, and of any doubt.

    The evidence, from the strongest down, is the spec's word, the column's heading, the table's title, and the exposure
    from which the rates were made.
    """
    if holds:
        return holds == "central_rates"
    source = table.source
    in_heading = quantities_in(column.hint)
    printed_title, sheet_name, file_name = titles_of(table)
    notes = [note for note in notes_of(table) if "central rates" in quantities_in(note)]
    title, in_title = first_naming_a_quantity([printed_title, sheet_name, *notes, file_name])
    exposure_heading = exposure_behind(table, column) or ""
    is_over_central_exposure = bool(_CENTRAL_EXPOSURE.search(words(exposure_heading)))
    sign_in_title = f"the table is called {quoted(title)}"
    sign_in_exposure = f"{quoted(column.heading)} is the deaths over {quoted(exposure_heading)}"

    if "probabilities" in in_heading:
        has_column_of_central_rates = any("central rates" in quantities_in(heading) for heading in table.headings)
        if in_title == ["central rates"] and not has_column_of_central_rates and not _DERIVED_FROM.search(words(title)):
            _warn_of_doubt(source, sign_in_title)
        elif is_over_central_exposure:
            _warn_of_doubt(source, sign_in_exposure)
        return False
    if "central rates" in in_heading or "forces of mortality" in in_heading:
        return is_named_as_central(source, column.hint)

    if "forces of mortality" in in_title and title != printed_title and title in (sheet_name, file_name):
        _warn_of_doubt(source, f"the name {quoted(title)} speaks of the force of mortality")
        return False
    if is_named_as_central(source, title):
        return True

    if is_over_central_exposure and "probabilities" not in in_title:
        _warn_of_conversion(source, f"{sign_in_exposure}, so it holds central death rates m")
        return True

    if exposure_heading and "initial" not in words(exposure_heading):
        _warn_of_doubt(source, sign_in_exposure)
    elif "death rates" in in_title and "probabilities" not in in_title:
        _warn_of_doubt(source, sign_in_title)
    elif not title and [words(heading) for heading in table.headings[:4]] == _DATABASE_HEADINGS:
        _warn_of_doubt(source, "its columns are those of the Human Mortality Database's death rates")
    return False


def is_named_as_central(source: Source, name: str) -> bool:
    """Whether a table's name makes it certain that it holds central rates. The user is told if it does."""
    quantities = quantities_in(name)
    if _DERIVED_FROM.search(words(name)):
        return False
    if "probabilities" in quantities:
        if "central rates" in quantities:
            _warn_of_doubt(source, f"{quoted(name)} names two kinds of rate")
        return False
    if "forces of mortality" in quantities:
        raise InputError(
            f"{source.label}: {quoted(name)} names the force of mortality, which is not a probability of death. Give "
            "a column q. Or, if each is the mean force over its year of age, that is a central rate.\n"
            + source.at.cure_by_adding("holds: central_rates")
        )
    if "central rates" not in quantities:
        return False
    _warn_of_conversion(source, "it holds central death rates m")
    return True


def refuse_counts(table: Table, column: Column, numbers: Vector) -> None:
    """Refuses counts of deaths or of lives, which would pass for rates if they were given a unit.

    Where only the name of the file or sheet speaks of counts, the user gets a warning instead.
    """
    printed_title, *file_names = titles_of(table)
    name, quantities = first_naming_a_quantity([column.hint, printed_title, *file_names])
    are_counts = bool(quantities) and set(quantities) <= {"deaths", "exposures"}
    if not are_counts or re.search(r"\b(rates?|per|mortality)\b", words(name)):
        return

    counted = quantities[0]
    cure = "Give the deaths over the exposure at each age, under the heading mx."
    if name in (column.hint, printed_title):
        column.refuse(numbers > 1, f"{{}} is not a probability, and {quoted(name)} names counts of {counted}. {cure}")
    elif (numbers > 1).any():
        _warn_once(
            table.source,
            f"the name {quoted(name)} speaks of counts of {counted}, but its numbers are taken as rates. {cure} Or, "
            f"if they are probabilities of death: {table.source.at.cure_by_adding('holds: probabilities')}",
        )


def _warn_of_conversion(source: Source, finding: str) -> None:
    _warn_once(
        source,
        f"{finding}, which are deaths over exposure and not probabilities. Each is turned into q = 1 - exp(-m). To "
        f"confirm that: {source.at.cure_by_adding('holds: central_rates')}",
    )


def _warn_of_doubt(source: Source, reason: str) -> None:
    cure = source.at.cure_by_adding("holds: central_rates", "holds: probabilities")
    _warn_once(
        source,
        f"{reason}, so it may hold central rates, which are deaths over exposure. Its rates are taken as "
        f"probabilities of death. Say which they are: {cure}",
    )


def _warn_once(source: Source, complaint: str) -> None:
    """Adds a warning unless it is there already, since each column of a table may give the same one."""
    warning = f"{source.label}: {complaint}"
    if warning not in source.reading.warnings:
        source.reading.warnings.append(warning)
