"""How many simulations a table stands for.

A year loss table has rows only for the years with a loss, and cannot show how many years were simulated.
"""

import re
from typing import Literal

import numpy as np

from alm_cli.errors import InputError, listing
from alm_cli.loaders.column import Column
from alm_cli.loaders.source import Source

_NUMBERED = re.compile(r"(\D*?)(\d{1,15}|\d{1,3}(?:[,.' \u00a0\u202f]\d{3}){1,4})(?:[.,]0{1,2})?(\D*)")
"""A whole number, perhaps with thousands separators, and the words before and after it."""
_NEGATIVE = re.compile(r"[-\u2212\u2013] ?0*[1-9]\d*([.,]0+)?")
_GAPS_SHOWN = 3

SpecifiedCount = int | Literal["listed"] | None
"""The spec's key `simulations`: the number that were run, or that the table lists them all, or nothing."""


def count_simulations(
    source: Source, label_column: Column | None, listed_count: int, specified_count: SpecifiedCount
) -> int:
    """The number of simulations: the spec's if it gives one that the table allows, or else the number listed."""
    if specified_count == "listed":
        return listed_count
    numbers = simulation_numbers(label_column.cells.distinct()[0]) if label_column else []
    if specified_count is None:
        if label_column and numbers:
            _warn_of_gaps(label_column, numbers, listed_count)
        return listed_count

    fewest_possible = max(listed_count, numbers[-1] - numbers[0] + 1) if numbers else listed_count
    if specified_count < fewest_possible:
        numbered = f", numbered from {numbers[0]:,} to {numbers[-1]:,}" if numbers else ""
        raise InputError(
            f"{source.at / 'simulations'}: found {specified_count:,}, but {source.label} lists {listed_count:,}"
            f"{numbered}. Give the number that were run or, if those listed are all there are, write  "
            "simulations: listed"
        )
    absent_count = specified_count - listed_count
    source.reading.note(f"{absent_count:,} of the {specified_count:,} simulations have no row, and pay nothing")
    return specified_count


def simulation_numbers(labels: list[str]) -> list[int]:
    """The labels' numbers in order, as for 7 or "Year 007". The list is empty unless all are numbered in one way."""
    numbers = set()
    wordings = set()
    for label in filter(None, labels):
        match = _NUMBERED.fullmatch(label)
        if match is None:
            return []
        before, digits, after = match.groups()
        numbers.add(int(re.sub(r"\D", "", digits)))
        wordings.add((before.casefold(), after.casefold()))
    return sorted(numbers) if len(wordings) == 1 else []


def check_negative_numbers(label_column: Column, specified_count: SpecifiedCount) -> None:
    """Warns of simulations with negative numbers, or stops at them if the spec gives a count.

    Oasis gives its statistics, such as the mean loss, negative numbers among those of the simulations.
    """
    labels, label_of_row = label_column.cells.distinct()
    negative_labels = [label for label in labels if _NEGATIVE.fullmatch(label)]
    if not negative_labels:
        return
    is_negative = np.isin(labels, negative_labels)[label_of_row]
    advice = (
        "Catastrophe models such as Oasis give negative numbers to statistics, such as the mean, which are not "
        "simulations. If these are simulations, number them all from 1. Otherwise leave them out."
        + label_column.cure_by_adding(label_column.exclude_setting(is_negative))
    )
    if isinstance(specified_count, int):
        raise label_column.error(int(is_negative.argmax()), f"{{}} is a negative number. {advice}")
    label_column.warn(f"the figures count the rows numbered {listing(negative_labels)} as simulations. {advice}")


def _warn_of_gaps(label_column: Column, numbers: list[int], listed_count: int) -> None:
    """Warns of numbers that are skipped.

    Numbers that start far from 1, such as 1001 to 2000, are taken for a later batch that is whole.
    """
    is_later_batch = numbers[0] > len(numbers)
    first_number = numbers[0] if is_later_batch else min(numbers[0], 1)
    skipped_count = numbers[-1] - first_number + 1 - len(numbers)
    if not skipped_count:
        return

    listed_numbers = set(numbers)
    end_of_search = min(first_number + len(numbers) + _GAPS_SHOWN, numbers[-1])
    skipped = [number for number in range(first_number, end_of_search) if number not in listed_numbers]
    cure = label_column.cure_by_adding("simulations: NUMBER", "simulations: listed")
    label_column.warn(
        f"the numbers run to {numbers[-1]:,} but skip {skipped_count:,}, starting with "
        f"{listing(skipped[:_GAPS_SHOWN])}. The figures take the {listed_count:,} listed as all there are, which "
        f"overstates them if the absent simulations paid nothing. Say how many were run, or that all are listed.{cure}"
    )
