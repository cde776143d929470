"""Liability cash flows: a row per payment, a column per block, or periods across the columns."""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from difflib import SequenceMatcher
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa

from alm_cli.arrays import Matrix, Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.date_spellings import looks_like_date
from alm_cli.errors import InputError, counted, listing
from alm_cli.loaders.account import is_harmless, is_identifier
from alm_cli.loaders.adding_up import NOT_A_PAYMENT, may_not_add, refuse_stacked, subtotal_among
from alm_cli.loaders.column import OPEN_END, Column
from alm_cli.loaders.finding import open_table
from alm_cli.loaders.headings import Field, Kind, as_yaml, folded, same_text, words
from alm_cli.loaders.payments import AMOUNT, DATE, LABELS, TIME, period_columns
from alm_cli.loaders.periods import is_period
from alm_cli.loaders.remarks import warn_if_dated_otherwise
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import TOTAL, Table, match
from alm_cli.loaders.times import Timing, holds_dates, is_time, joined_periods, read_times, time_unit
from alm_cli.loaders.totals import agrees, check_total_rows, refuse_total
from alm_cli.loaders.units import amount_scale, read_amounts

if TYPE_CHECKING:
    from alm_cli.liabilities.given.keys import CashFlowTable

BLOCK = Field("block")
MOST_BLOCKS = 100


_FOLLOWING = r"(.* )?(discount factors?|present values?|n?pv|discounted|cumulative)( .*)?"
_NOT_PAYMENTS = r"^(?!.*\b(not|non|undiscounted|for)\b).*\b(cumulative|discounted|present values?)\b"
_INCOME = r"^(?!.*\bout).*\b(inflows?|income|receipts?)\b"
CASH_FLOWS = Kind(
    "the time or date, and the amount",
    (TIME, DATE, AMOUNT, BLOCK),
    f"{LABELS}|{_FOLLOWING}",
    holds_money=True,
    other_meanings=((_NOT_PAYMENTS, "the undiscounted payments of each period"),),
)


def read_cash_flows(
    source: Source,
    options: "CashFlowTable",
    name: str | None,
    names: tuple[str, ...],
    valuation_date: date | None,
    timing: Timing,
) -> dict[str, CashFlows]:
    """The flows of each block in the table; under "" if it holds just one, or has one called `name`.

    `names` are those of all the spec's blocks.
    """

    def has(headings: list[str], *fields: Field) -> bool:
        return any(match(source, headings, field) for field in fields)

    table = open_table(
        source,
        CASH_FLOWS,
        lambda headings: has(headings, TIME, DATE) and has(headings, AMOUNT),
        lambda headings: (
            "amount" not in options.columns and has(headings, TIME, DATE) and not any(map(is_time, headings))
        ),
        lambda headings: "amount" not in options.columns and bool(period_columns(headings)),
    )
    if table.find(AMOUNT) is None and (periods := period_columns(table.headings)):
        blocks, labels = _periods_across(table, periods, options, valuation_date, timing)
    else:
        blocks, labels = _periods_down(table, options, name, valuation_date, timing)
    refuse_stacked(table)
    if not (options.blocks or options.where or options.columns.keys() & {"amount", "block"}):
        _say_what_was_taken(table, blocks, labels, name, names)
    table.settle(i for i in table.unused() if any(same_text(table.headings[i], other) for other in names))
    if (own := _own(blocks, name)) and not options.blocks:
        blocks = {"": blocks[own]}
    elif len(blocks) > 1:
        _warn_if_name_was_meant(table, blocks, name, names)
        for label in blocks:
            source.reading.note_currencies(label, f'the block "{label}"')
    flows = CashFlows.total(blocks.values())
    source.reading.note(
        f"{counted(len(table.rows), 'row')}, from {flows.times[0]:.6g} to {flows.times[-1]:.6g} years, "
        f"totalling {flows.amounts.sum():,.2f}"
    )
    if options.file and flows.amounts.max() <= 0 > flows.amounts.min():
        table.warn("every amount is negative, and so is taken as income. Outgo must be positive.")
    if len(blocks) == 1:
        return {"": flows}
    source.reading.note("blocks: " + listing((f"{n} {part.amounts.sum():,.2f}" for n, part in blocks.items()), 20))
    return blocks


def _own(blocks: dict[str, CashFlows], name: str | None) -> str | None:
    return next((label for label in blocks if name and same_text(label, name)), None)


def _warn_if_name_was_meant(table: Table, blocks: dict[str, CashFlows], name: str | None, names: Sequence[str]) -> None:
    """A name that the table lacks stands for all its blocks, which is not what a misspelt one means."""
    if not name or table.source.options.where or table.find(BLOCK) is None:
        return
    taken_twice = [label for label in blocks if any(same_text(label, other) for other in names)]
    alike = [label for label in blocks if SequenceMatcher(None, folded(label), folded(name)).ratio() > 0.65]
    if taken_twice or (alike and len(alike) < len(blocks)):
        heading = as_yaml(table.headings[table.require(BLOCK)])
        table.warn(
            f'no block is called "{name}", so it takes all of {listing(blocks)}. To say which it means: '
            + table.source.at.add(f"where: {{{heading}: [{as_yaml((alike or [*blocks])[0])}]}}")
        )


def _say_what_was_taken(
    table: Table, blocks: dict[str, CashFlows], labels: Column | None, name: str | None, names: Sequence[str]
) -> None:
    """Where the spec has not said what to take, whatever was added in or left out is said aloud.

    `labels` is the column that names the blocks, unless they are columns themselves.
    """

    def choosing(chosen: Iterable[str]) -> str:
        listed = listing(map(as_yaml, chosen), MOST_BLOCKS)
        return table.source.at.add(
            f"where: {{{as_yaml(labels.heading)}: [{listed}]}}" if labels else f"blocks: [{listed}]"
        )

    if own := _own(blocks, name):
        beside = [] if labels else [i for i in table.unused() if table.is_numeric(i) and not is_harmless(table, i)]
        table.settle(beside)
        others = [*blocks, *(table.headings[index] for index in beside)]
        if left := [other for other in others if not any(same_text(other, taken) for taken in names)]:
            table.warn(f'only "{own}" is taken, and no block takes {listing(left)}. To confirm that: {choosing([own])}')
    elif len(blocks) > 1 and table.find(BLOCK) is None:
        times = CashFlows.total(blocks.values()).times
        amounts = [np.bincount(np.searchsorted(times, f.times), f.amounts, len(times)) for f in blocks.values()]
        subtotal = subtotal_among(np.array(amounts, float))
        cure = choosing(label for row, label in enumerate(blocks) if row != subtotal)
        if subtotal is not None:
            raise InputError(
                f'{table.place}: "{list(blocks)[subtotal]}" is the sum of its neighbours. Say which to take.\n{cure}'
            )
        table.warn(f"these are all added as outgo: {listing(blocks, 20)}. To confirm or change that: {cure}")


def _periods_down(
    table: Table, options: "CashFlowTable", name: str | None, valuation_date: date | None, timing: Timing
) -> tuple[dict[str, CashFlows], Column | None]:
    """The blocks, and any column that names them."""
    pair = _year_with_month(table)
    when = dict.fromkeys(pair, "time") if pair else _time_columns(table)
    key = next(iter(when))
    table.set_aside_notes(key)
    clocks = [table.column(index, field) for index, field in when.items()]
    times = _times([joined_periods(*clocks)] if pair else clocks, valuation_date, timing)
    _warn_of_open_end(clocks[0])
    if not (pair or is_period(clocks[0].cells[0]) or looks_like_date(clocks[0].cells[0]) or "date" in when.values()):
        warn_if_dated_otherwise(table, valuation_date)
    block = table.optional(BLOCK) or _column_naming(table, name)
    indices, total = _amount_columns(table, options, name)
    columns = [table.column(index, "amount") for index in indices]
    amounts = np.array([read_amounts(column) for column in columns])
    for index, column, values in zip(indices, columns, amounts, strict=True):
        several = len(columns) > 1 or any(table.is_numeric(other) for other in table.unused())
        _refuse_gaps(column, values, options, may_end_early=several and not AMOUNT.closeness(column.heading))
        check_total_rows(table, key, index, values)
    amounts[np.isnan(amounts)] = 0
    if total is not None:
        _check_total_column(table.column(total, "amount"), amounts.T)
    amounts *= np.array([[amount_scale(column)] for column in columns])
    if block is not None:
        return _by_label(block, times, amounts.sum(axis=0)[:, None], across=False), block
    return {
        column.heading: _added_by_time(times, values) for column, values in zip(columns, amounts, strict=True)
    }, None


def _column_naming(table: Table, name: str | None) -> Column | None:
    """A column of labels that has the block's own name among others."""
    for index in table.unused() if name else ():
        cells = table.cells(index)
        if (
            cells.has_text.all()
            and 1 < len(labels := cells.distinct()[0]) <= MOST_BLOCKS
            and any(same_text(label, name or "") for label in labels)
        ):
            return table.column(index, "block")
    return None


def _year_with_month(table: Table) -> tuple[int, int] | None:
    """The columns of a calendar year, and of the month or quarter within it."""
    found = {words(heading): index for index, heading in enumerate(table.headings)}
    within = found.get("month", found.get("quarter"))
    if "year" not in found or within is None or table.find(DATE) is not None or "time" in table.source.options.columns:
        return None
    return found["year"], within


def _time_columns(table: Table) -> dict[int, str]:
    """The column to use, then any other that must agree with it."""
    mapped = [field for field in (DATE, TIME) if field.name in table.source.options.columns]
    if len(match(table.source, table.headings, TIME)) > 1 and table.find(DATE) is not None:
        mapped = mapped or [DATE]
    if mapped:  # The spec or the date has settled which column gives the time.
        table.settle(index for field in (DATE, TIME) for index in match(table.source, table.headings, field))
    return {index: field.name for field in mapped or (DATE, TIME) if (index := table.find(field)) is not None}


def _times(columns: list[Column], valuation_date: date | None, timing: Timing) -> Vector:
    times = read_times(columns[0], valuation_date, timing)
    for other in columns[1:]:
        # A year or a period number beside a date only labels it.
        if holds_dates(other) or not (is_period(other.cells[0]) or re.search("period|step", words(other.heading))):
            slack = 0.1 if TIME.closeness(other.heading) == 2 or not time_unit(other) else 1.1
            other.refuse(
                abs(read_times(other, valuation_date) - times) > slack,
                f'{{}} does not agree with column "{columns[0].heading}". Say which gives the time of payment.'
                + other.add(*(f'columns: {{{column.name}: "{column.heading}"}}' for column in columns)),
            )
    return times


def _amount_columns(table: Table, options: "CashFlowTable", name: str | None) -> tuple[list[int], int | None]:
    """The columns of amounts, and any that totals them."""
    if options.blocks:  # The other columns of numbers are the blocks that were not chosen.
        table.settle(filter(table.is_numeric, table.unused()))
        return [table.named(heading, "blocks") for heading in options.blocks], None
    if "amount" in options.columns:
        return [table.require(AMOUNT)], None
    numeric = [i for i in table.unused() if table.is_numeric(i) and not is_identifier(table.headings[i])]
    totals = [index for index in numeric if re.fullmatch(TOTAL, words(re.sub(r"\(.*", "", table.headings[index])))]
    if (amount := table.find(AMOUNT)) is not None:
        indices, totals = [amount], []
    elif own := [index for index in numeric if name and same_text(table.headings[index], name)]:
        return own[:1], None
    else:
        indices = [index for index in numeric if index not in totals] or totals
    headings = [table.headings[index] for index in indices]
    doubtful = list(filter(may_not_add if amount is None else _is_not_outgo, headings))
    if not indices or doubtful or len(set(headings)) < len(headings):
        why = (
            f'"{doubtful[0]}" may not be outgo to add to the liabilities'
            if doubtful
            else "no column is plainly the amount"
        )
        raise InputError(
            f"{table.place}: {why}; the headings are {table.listed()}. Name only columns that hold the undiscounted "
            "outgo of each period, with any income negative.\n"
            + table.source.at.add("columns: {amount: HEADING}", "blocks: [HEADING, HEADING]")
        )
    return indices, totals[0] if totals and totals != indices else None


def _is_not_outgo(heading: str) -> bool:
    return bool(NOT_A_PAYMENT.search(words(heading)) or re.search(_INCOME, words(heading)))


def _warn_of_open_end(times: Column) -> None:
    if re.search(rf"(?i)\d.*{OPEN_END}", last := times.cells[len(times) - 1]):
        times.warn(
            f'all of "{last}" is taken as paid in its first period. Spread it over the periods that it stands for.'
        )


def _refuse_gaps(column: Column, values: Vector, options: "CashFlowTable", may_end_early: bool) -> None:
    """Beside other blocks, one may stop before the table does. Any other blank may be an amount that was lost."""
    if not (blank := np.isnan(values)).any():
        return
    after_end = np.logical_and.accumulate(blank[::-1])[::-1] & may_end_early & (not blank.all())
    if not options.blanks:
        cure = "the amount is blank. Fill it in or, if a blank means that nothing is paid, say so."
        column.refuse(blank & ~after_end, cure + column.add("blanks: zero"))
    column.note(f"{counted(int(blank.sum()), 'blank cell')} read as nothing paid")


def _check_total_column(column: Column, amounts: Matrix) -> None:
    totals = read_amounts(column)
    for row in np.flatnonzero(abs(totals - amounts.sum(axis=1)) > 1e-9 * abs(totals)):
        if not agrees(totals[row], amounts[row]):
            refuse_total(column, int(row), amounts[row])
    column.note("checked against the other columns, and not counted")


def _periods_across(
    table: Table, periods: list[int], options: "CashFlowTable", valuation_date: date | None, timing: Timing
) -> tuple[dict[str, CashFlows], Column | None]:
    """The blocks, and any column that names them."""
    labels = [index for index in range(periods[0]) if table.cells(index).filled.any()]
    named = table.find(BLOCK)
    key = named if named is not None else labels[0] if labels else periods[0]
    table.set_aside_notes(key, key_is_label=True)
    label = table.headings[max(periods[0] - 1, 0)]
    heading = label if TIME.closeness(label) else "periods"
    clock = table.across(table.header, periods, "time", heading)
    times = read_times(clock, valuation_date, timing)
    _warn_of_open_end(clock)
    block = table.column(key, "block") if key not in periods else None
    if block is not None and len(table.rows) > 1 and named is None and not options.where:
        texts, which = block.cells.distinct()
        doubtful = list(map(may_not_add, texts))
        block.refuse(
            np.array(doubtful)[which],
            "{} may not be outgo to add to the liabilities. Say which rows to take."
            + block.add(f'where: {{"{block.heading}": [NAME, NAME]}}'),
        )
    columns = [table.column(index, "amount") for index in periods]
    amounts = np.array([read_amounts(column) for column in columns]).T
    for row in np.flatnonzero(np.isnan(amounts).any(axis=1)):
        _refuse_gaps(
            table.across(table.rows[row], periods, "amount", "amounts"), amounts[row], options, len(amounts) > 1
        )
    for index, values in zip(periods, amounts.T, strict=True):
        check_total_rows(table, key, index, values)
    amounts = np.nan_to_num(amounts)
    for index in table.unused():
        if re.fullmatch(TOTAL, words(table.headings[index])):
            _check_total_column(table.column(index, "amount"), amounts)
        elif index > periods[0] and table.is_numeric(index):
            raise InputError(
                f'{table.place}: "{table.headings[index]}" holds numbers but is not a period. Give it one.'
            )
    amounts *= amount_scale(block or columns[0])
    if block is None:
        return {"": CashFlows.of(times, amounts.sum(axis=0))}, None
    return _by_label(block, times, amounts, across=True), block


def _by_label(labels: Column, times: Vector, amounts: Matrix, across: bool) -> dict[str, CashFlows]:
    """`amounts` has a row per label; `times` runs across its columns, or down its rows."""
    if len(labels) > 1:
        labels.refuse_blanks()
    names, which = labels.labels()
    if len(names) > MOST_BLOCKS:
        labels.note(f"over {MOST_BLOCKS} different names, so the rows are valued as one block")
        names, which = [""], np.zeros_like(which)
    return {
        name: CashFlows.of(
            times if across else times[which == index], amounts[which == index].sum(axis=0 if across else 1)
        )
        for index, name in enumerate(names)
    }


def _added_by_time(times: Vector, amounts: Vector) -> CashFlows:
    """Hashing their bits finds the distinct times sooner than sorting every row would."""
    encoded = pa.array(np.asarray(times, float).view(np.int64)).dictionary_encode()
    return CashFlows.of(encoded.dictionary.to_numpy().view(float), np.bincount(encoded.indices.to_numpy(), amounts))
