"""The account of an input: each sheet, row, column and option is used, is known to be harmless, or is reported."""

import re

from alm_cli.errors import InputError, listing, suggest
from alm_cli.loaders.currencies import check_currency
from alm_cli.loaders.headings import Field, as_yaml, folded, quoted, words
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.numerals import looks_like_number
from alm_cli.loaders.remarks import heed_remarks
from alm_cli.loaders.sheet import Sheet
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table, match
from alm_cli.loaders.unused_columns import UnusedColumns

_ALWAYS_HARMLESS = re.compile(
    r"(?!(number|no) of )(.* )?(id|no|nr|num|number|ref|reference|identifier|key|uuid|guid|isin|cusip|sedol|figi|wkn|"
    r"lei|ticker|names?|surname|forenames?|initials|title|label|desc|description|notes?|comments?|remarks?|address|"
    r"post ?code|zip( code)?|e ?mail|(tele)?phone|source|claimant|cost cent(re|er)|"
    r"bezeichnung|bemerkung|kommentar|libelle|commentaire)( \d)?|"
    r"(created|updated|modified|prepared|checked|entered) (by|on|at|date)|row|unnamed 0|"
    r"(policy|member|client)(no|id)|(agent|broker|branch|client) code"
)
_FREE_TEXT = ("name", "note", "notes", "comment", "description", "id", "isin")


def draw_up_account(source: Source) -> list[UnusedColumns]:
    """Reports what the loader left, once it has read what it needs, and returns each table's unused columns."""
    unused = []
    for table in source.tables:
        source.reading.holds_money |= table.kind.holds_money
        if not table.kind.is_published:
            check_currency(table)
            heed_remarks(table)
            unused.append(_columns(table))
            _rows_above(table)
            _other_sheets(table)
    _options(source)
    return unused


def is_identifier(heading: str) -> bool:
    """Of a column that only names or describes its row."""
    return bool(_ALWAYS_HARMLESS.fullmatch(words(heading)))


def is_harmless(table: Table, index: int) -> bool:
    """By its heading; or because it is empty, or only counts the rows."""
    heading = words(table.headings[index])
    if heading and (is_identifier(heading) or Field("", table.kind.harmless).closeness(table.headings[index]) == 1):
        return True
    if heading not in ("", "index"):
        return bool(is_missing(table.cells(index)).all())
    first = table.sheet.columns[index].take(table.rows[:50])
    counts_rows = index == 0 and all(first[row].isdigit() for row in range(len(first)))
    return counts_rows or not (heading or table.is_numeric(index))


def _columns(table: Table) -> UnusedColumns:
    """Warns of each column that was neither read nor known to be harmless. In a spec's own rows, that is an error."""
    source = table.source
    names = [field.name for field in table.kind.fields]
    candidates = range(0 if source.options.ignore == "others" else len(table.headings))
    left = {i: table.headings[i] for i in candidates if not (table.is_accounted_for(i) or is_harmless(table, i))}
    if isinstance(source.options.rows, list):
        for heading in (h for h in left.values() if folded(h) not in (*_FREE_TEXT, *names)):
            raise InputError(f'{source.at}: unknown key "{heading}" in the rows. {suggest(heading, names)}')
    path = source.reading.path
    unused = UnusedColumns(
        reading=source.reading,
        options=source.options,
        at=source.at,
        label=table.sheet.label,
        place=(path.resolve() if path else None, table.sheet.name, source.options.table, table.header),
        used={table.headings[index] for index in table.read} - {""},
        unread=[heading for index, heading in enumerate(table.headings) if heading and index not in table.read],
        doubtful=left,
        fields_not_found=[f.name for f in table.kind.fields if left and not match(source, table.headings, f)],
    )
    unused.report()
    return unused


def _holds_data(sheet: Sheet, row: int) -> bool:
    return sum(map(looks_like_number, sheet.row(row))) > 1


def _rows_above(table: Table) -> None:
    options = table.source.options
    rows = [row for row in range(table.header) if _holds_data(table.sheet, row)]
    if rows and not options.header_row:
        cure = table.source.at.add(f"header_row: {table.sheet.lines[table.header]}")
        table.warn(
            f"there are numbers above the headings, which are not used: {listing(map(table.sheet.line, rows), 4)}. "
            f"If they are not data: {cure}"
        )


def _other_sheets(table: Table) -> None:
    """A sheet of notes is harmless. One with numbers may hold more of the same table."""
    source = table.source
    if not source.workbook or source.options.given("sheet", "table"):
        return
    others = [source.workbook.sheet(name) for name in source.sheet_names if name != table.sheet.name]
    with_data = [sheet.name for sheet in others if sheet.count_numbers() > 1]
    if with_data:
        source.reading.warnings.append(
            f'{source.label}: only the sheet "{table.sheet.name}" is read, and not {listing(map(quoted, with_data))}. '
            f"If that is meant: {source.at.add(f'sheet: {as_yaml(table.sheet.name)}')}"
        )


def _options(source: Source) -> None:
    """Points out those that found nothing to apply to."""
    options, at = source.options, source.at
    unit = options.units.get("any")
    if unit and ("units", unit) not in source.consulted and not all(t.kind.is_published for t in source.tables):
        raise InputError(f"{at / 'units'}: nothing in this table is measured in {unit}. Remove the key.")
    wanted = [(option, "") for option in options.given("table", "year_end", "periods", "hidden_rows", "hidden_columns")]
    for option in "units", "defaults", "values":
        wanted += [(option, name) for name in getattr(options, option) or ()]
    if not source.tables:
        wanted += [(option, "") for option in ("columns", "where", "exclude") if getattr(options, option)]
    for option, name in wanted:
        if (option, options.units[name] if (option, name) == ("units", "any") else name) not in source.consulted:
            place = at / option / name if name not in ("", "any") else at / option
            source.reading.warnings.append(
                f"{place}: this has no effect, as {source.label} has nothing for it to apply to. Remove it."
            )
