"""Text files: which separator a file uses, and the sheets that each possible separator gives."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from alm_cli.errors import InputError
from alm_cli.loaders.aligned import aligned_sheets, is_aligned
from alm_cli.loaders.encodings import as_utf8
from alm_cli.loaders.long_text import split_long_text
from alm_cli.loaders.sheet import Sheet
from alm_cli.loaders.splitting import split_line, split_text
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.tables import TableOptions

_SEPARATOR_NAMES = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
_BYTES_SAMPLED = 200_000
_LINES_SAMPLED = 500
_LONGEST_LINE_SAMPLED = 50_000
_BYTES_SEARCHED_FOR_BINARY = 2000
_LONG_TEXT_BYTES = 1_000_000
_OPTIONS_THAT_NEED_TEXT = ("decimal", "where", "exclude", "values", "date_format")
"""The options under which even a long file's numbers are first read as text."""


class _Shape(NamedTuple):
    """How a sample of lines splits at one separator."""

    width: int
    """The commonest number of cells in a line."""
    line_count: int
    """The number of lines that have so many."""


def delimited_sheets(content: bytes, label: str, options: TableOptions, at: KeyPath) -> Iterator[Sheet]:
    """The text split by each separator that it may be using, the likeliest first, and last at its spaces."""
    text, encoding = as_utf8(content, label, options.encoding, at)
    _refuse_what_is_no_table(text, label)

    sample = text[:_BYTES_SAMPLED].decode(errors="ignore").splitlines()[:_LINES_SAMPLED]
    lines = [line[:_LONGEST_LINE_SAMPLED] for line in sample]
    shapes = {separator: _shape(lines, separator) for separator in _SEPARATOR_NAMES}
    separators = [options.separator] if options.separator else _likely_separators(shapes)
    may_read_quickly = len(text) > _LONG_TEXT_BYTES and not options.keys_set(*_OPTIONS_THAT_NEED_TEXT)
    for separator in separators:
        if separator == " ":
            continue
        width = shapes[separator].width
        quick_split = split_long_text(text, separator, width, label) if may_read_quickly else None
        columns, line_numbers = quick_split or split_text(text, separator, width, label)
        description = f"text in {encoding}, separated by {_SEPARATOR_NAMES[separator]}"
        yield Sheet(
            label,
            columns,
            line_numbers,
            description,
            line_word="line",
            separator=separator,
            uses_points=separator == ",",
        )

    if options.separator == " " or (not options.separator and _may_be_aligned(lines, shapes)):
        is_split = False
        for sheet in aligned_sheets(text.decode(), label, encoding):
            is_split = True
            yield sheet
        if options.separator and not is_split:
            raise InputError(f"{at / 'separator'}: spaces do not split {label} into columns. Remove this key.")


def _refuse_what_is_no_table(text: bytes, label: str) -> None:
    start = text[:_BYTES_SAMPLED].lstrip()
    if not start:
        raise InputError(f"{label}: the file is empty. Check the export that wrote it.")
    is_markup_or_json = start.startswith((b"<", b"{"))
    is_binary = text.startswith(b"%PDF") or re.search(rb"[\x01-\x08]", text[:_BYTES_SEARCHED_FOR_BINARY])
    if is_markup_or_json or is_binary:
        raise InputError(f"{label}: this is not a table. Save it as CSV, TSV, Parquet, xlsx, xls or ods.")


def _shape(lines: list[str], separator: str) -> _Shape:
    """A tie between widths goes to the wider. Lines of one cell do not count."""
    line_counts = Counter(len(split_line(line, separator)) for line in lines if separator in line)
    del line_counts[1]
    shapes = [_Shape(width, line_count) for width, line_count in line_counts.items()]
    return max(shapes, key=lambda shape: (shape.line_count, shape.width), default=_Shape(width=1, line_count=0))


def _likely_separators(shapes: dict[str, _Shape]) -> list[str]:
    """The separators by how many lines they split alike. A comma counts half, as it also occurs within cells."""

    def evidence(separator: str) -> int:
        weight = 1 if separator == "," else 2
        return weight * shapes[separator].line_count

    return sorted(filter(evidence, shapes), key=evidence, reverse=True) or [","]


def _may_be_aligned(lines: list[str], shapes: dict[str, _Shape]) -> bool:
    """Whether the lines have wide gaps, or no separator splits half of them alike."""
    filled_lines = [line for line in lines if line.strip()]
    is_separated = any(2 * shape.line_count >= len(filled_lines) for shape in shapes.values())
    return is_aligned(filled_lines) or not is_separated
