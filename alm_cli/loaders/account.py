"""The account of an input: each sheet, row, column and option is used, is known to be harmless, or is reported."""

import re

from alm_cli.errors import InputError, listing, suggest
from alm_cli.loaders.currencies import check_currency
from alm_cli.loaders.headings import SYNONYM, Field
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.numerals import looks_like_number
from alm_cli.loaders.remarks import check_remarks
from alm_cli.loaders.sheet import Sheet
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table, tables_in
from alm_cli.loaders.text import as_yaml, fold_case, quoted, words
from alm_cli.loaders.unused_columns import TableIdentity, UnusedColumns
from alm_cli.spec.tables import ANY_COLUMN

_IDENTIFIER = re.compile(
    r"(?!(number|no) of )(.* )?(id|no|nr|num|number|ref|reference|identifier|key|uuid|guid|isin|cusip|sedol|figi|wkn|"
    r"lei|ticker|names?|surname|forenames?|initials|title|label|desc|description|notes?|comments?|remarks?|address|"
    r"post ?code|zip( code)?|e ?mail|(tele)?phone|source|claimant|cost cent(re|er)|"
    r"bezeichnung|bemerkung|kommentar|libelle|commentaire)( \d)?|"
    r"(created|updated|modified|prepared|checked|entered) (by|on|at|date)|row|unnamed 0|"
    r"(policy|member|client)(no|id)|(agent|broker|branch|client) code"
)
_FREE_TEXT = ("name", "note", "notes", "comment", "description", "id", "isin")
_ROWS_SAMPLED = 50


def draw_up_account(source: Source) -> list[UnusedColumns]:
    """Reports what the loader left, once it has read what it needs, and returns each table's unused columns."""
    unused_columns = []
    for table in tables_in(source):
        source.reading.holds_money |= table.kind.holds_money
        if not table.kind.is_published:
            check_currency(table)
            check_remarks(table)
            unused_columns.append(_report_unused_columns(table))
            _warn_of_rows_above(table)
            _warn_of_other_sheets(table)
    _refuse_inapplicable_unit(source)
    _warn_of_idle_options(source)
    return unused_columns


def is_identifier(heading: str) -> bool:
    """Whether a heading is that of a column which only names or describes its row."""
    return bool(_IDENTIFIER.fullmatch(words(heading)))


def is_harmless(table: Table, index: int) -> bool:
    """Whether a column cannot bear on the figures: by its heading, or because it is empty or only counts the rows.

    A column with no heading is harmless too if it holds no numbers.
    """
    heading = words(table.headings[index])
    harmless_columns = Field("", table.kind.harmless)
    is_harmless_for_kind = harmless_columns.closeness(table.headings[index]) == SYNONYM
    if heading and (is_identifier(heading) or is_harmless_for_kind):
        return True
    if heading not in ("", "index"):
        return bool(is_missing(table.cells(index)).all())

    sample = table.sheet.columns[index].take(table.rows[:_ROWS_SAMPLED])
    counts_rows = index == 0 and all(sample[row].isdigit() for row in range(len(sample)))
    return counts_rows or not (heading or table.is_numeric(index))


def _report_unused_columns(table: Table) -> UnusedColumns:
    """Warns of each column that was neither read nor known to be harmless. In a spec's own rows, that is an error."""
    source = table.source
    doubtful_headings = _doubtful_headings(table)
    if isinstance(source.options.rows, list):
        _refuse_unknown_keys(table, list(doubtful_headings.values()))

    fields_not_found = []
    if doubtful_headings:
        fields_not_found = [
            field.name for field in table.kind.fields if not matching_columns(source, table.headings, field)
        ]
    path = source.reading.path.resolve() if source.reading.path else None
    unused_columns = UnusedColumns(
        reading=source.reading,
        options=source.options,
        at=source.at,
        label=table.sheet.label,
        identity=TableIdentity(path, table.sheet.name, source.options.table, table.header_row),
        used_headings={table.headings[index] for index in table.used_columns} - {""},
        unused_headings=[
            heading for index, heading in enumerate(table.headings) if heading and index not in table.used_columns
        ],
        doubtful_headings=doubtful_headings,
        fields_not_found=fields_not_found,
    )
    unused_columns.report()
    return unused_columns


def _doubtful_headings(table: Table) -> dict[int, str]:
    if table.source.options.ignore == "others":
        return {}
    return {
        index: heading
        for index, heading in enumerate(table.headings)
        if not (table.is_accounted_for(index) or is_harmless(table, index))
    }


def _refuse_unknown_keys(table: Table, keys: list[str]) -> None:
    field_names = [field.name for field in table.kind.fields]
    for key in keys:
        if fold_case(key) not in (*_FREE_TEXT, *field_names):
            raise InputError(f'{table.source.at}: unknown key "{key}" in the rows. {suggest(key, field_names)}')


def _holds_data(sheet: Sheet, row: int) -> bool:
    numbers = [cell for cell in sheet.row(row) if looks_like_number(cell)]
    return len(numbers) > 1


def _warn_of_rows_above(table: Table) -> None:
    rows = [row for row in range(table.header_row) if _holds_data(table.sheet, row)]
    if rows and not table.source.options.header_row:
        lines = listing(map(table.sheet.line, rows), most=4)
        cure = table.source.at.cure_by_adding(f"header_row: {table.sheet.lines[table.header_row]}")
        table.warn(f"there are numbers above the headings, which are not used: {lines}. If they are not data: {cure}")


def _warn_of_other_sheets(table: Table) -> None:
    """A sheet of notes is harmless. One with numbers may hold more of the same table."""
    source = table.source
    if not source.workbook or source.options.keys_set("sheet", "table"):
        return
    other_sheets = [source.workbook.sheet(name) for name in source.sheet_names if name != table.sheet.name]
    names_with_data = [quoted(sheet.name) for sheet in other_sheets if sheet.count_numbers() > 1]
    if names_with_data:
        cure = source.at.cure_by_adding(f"sheet: {as_yaml(table.sheet.name)}")
        source.reading.warnings.append(
            f'{source.label}: only the sheet "{table.sheet.name}" is read, and not {listing(names_with_data)}. '
            f"If that is meant: {cure}"
        )


def _refuse_inapplicable_unit(source: Source) -> None:
    unit = source.options.units.get(ANY_COLUMN)
    is_published = all(table.kind.is_published for table in tables_in(source))
    if unit and ("units", unit) not in source.applied_options and not is_published:
        raise InputError(f"{source.at / 'units'}: nothing in this table is measured in {unit}. Remove the key.")


def _warn_of_idle_options(source: Source) -> None:
    """Warns of each reading option that found nothing to apply to."""
    for option, name in _options_to_check(source):
        is_general_unit = (option, name) == ("units", ANY_COLUMN)
        applies_to = source.options.units[ANY_COLUMN] if is_general_unit else name
        if (option, applies_to) not in source.applied_options:
            place = source.at / option if name in ("", ANY_COLUMN) else source.at / option / name
            source.reading.warnings.append(
                f"{place}: this has no effect, as {source.label} has nothing for it to apply to. Remove it."
            )


def _options_to_check(source: Source) -> list[tuple[str, str]]:
    """Each option that is set and might have no effect, with the column that it is set for, if any."""
    options = source.options
    for_whole_table = options.keys_set("table", "year_end", "periods", "hidden_rows", "hidden_columns")
    to_check = [(option, "") for option in for_whole_table]
    for option in "units", "defaults", "values":
        to_check += [(option, name) for name in getattr(options, option) or ()]
    if not source.tables:
        to_check += [(option, "") for option in ("columns", "where", "exclude") if getattr(options, option)]
    return to_check
