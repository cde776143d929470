"""Text whose columns are lined up with spaces, as statistical offices and old programs print them."""

import re
from collections.abc import Iterator
from itertools import zip_longest

import numpy as np

from alm_cli.arrays import Indices
from alm_cli.loaders.cells import Cells
from alm_cli.loaders.sheet import Sheet

_PHRASE = re.compile(r"\S+(?: \S+)*")
"""Words with single spaces between them."""
_WORD = re.compile(r'"[^"]*"|\S+')
_RULED_LINE = re.compile(r"[-=_+ ]{5,}")
_MOST_COLUMNS = 2000


def is_aligned(lines: list[str]) -> bool:
    """Whether most of the lines have a gap of two spaces or more, and no tab."""
    with_gaps = [line for line in lines if "\t" not in line and len(_PHRASE.findall(line)) > 1]
    return 2 * len(with_gaps) > len(lines)


def aligned_sheets(text: str, label: str, encoding: str) -> Iterator[Sheet]:
    """The text split at gaps of two spaces or more, and then the text split at every space."""
    lines = ["" if _RULED_LINE.fullmatch(line) else line.expandtabs() for line in text.splitlines()]
    for split in _split_by_position, _split_by_word:
        rows = split(lines)
        if 1 < max(map(len, rows)) <= _MOST_COLUMNS:
            columns = [Cells.of(cells) for cells in zip_longest(*rows, fillvalue="")]
            line_numbers = np.arange(1, len(rows) + 1)
            description = f"text in {encoding}, in columns"
            yield Sheet(label, columns, line_numbers, description, line_word="line", separator=" ")


def _split_by_word(lines: list[str]) -> list[list[str]]:
    """A line with cells missing is left whole, unless its gaps are single: a wide gap may hide a blank."""
    words_by_line = [_WORD.findall(line) for line in lines]
    counts = [len(words) for words in words_by_line if words]
    usual_count = max(set(counts), key=counts.count, default=0)

    rows = []
    for words, line in zip(words_by_line, lines, strict=True):
        may_hide_blank = len(words) < usual_count and "  " in line
        rows.append([line.strip()] if may_hide_blank else words)
    return rows


def _split_by_position(lines: list[str]) -> list[list[str]]:
    """The fullest lines show where the columns are. In the others, each cell goes to the column that it overlaps."""
    phrases_by_line = [list(_PHRASE.finditer(line)) for line in lines]
    width = max(map(len, phrases_by_line))
    if not width:
        return [[]]
    full_lines = [phrases for phrases in phrases_by_line if len(phrases) == width]
    spans = np.array([[phrase.span() for phrase in phrases] for phrases in full_lines])
    starts = spans[:, :, 0].min(axis=0)
    ends = spans[:, :, 1].max(axis=0)
    return [_cells_in_columns(phrases, starts, ends) for phrases in phrases_by_line]


def _cells_in_columns(phrases: list[re.Match[str]], starts: Indices, ends: Indices) -> list[str]:
    """One line's cells. A line that does not fit the columns is a title or a note; as data, it will be refused."""
    texts = [phrase[0] for phrase in phrases]
    if len(phrases) == len(starts):
        return texts
    cells = [""] * len(starts)
    for phrase in phrases:
        overlapped = np.flatnonzero((starts < phrase.end()) & (ends > phrase.start()))
        if len(overlapped) != 1 or cells[overlapped[0]]:
            return [" ".join(texts)]
        cells[overlapped[0]] = phrase[0]
    return cells
