"""Text whose columns are lined up with spaces, as statistical offices and old programs print them."""

import re
from collections.abc import Iterator
from itertools import zip_longest

import numpy as np

from alm_cli.loaders.sheet import Cells, Sheet

_PHRASE = re.compile(r"\S+(?: \S+)*")
_WORD = re.compile(r'"[^"]*"|\S+')
_RULE = re.compile(r"[-=_+ ]{5,}")
_MOST_COLUMNS = 2000


def is_aligned(lines: list[str]) -> bool:
    return 2 * sum(len(_PHRASE.findall(line)) > 1 for line in lines if "\t" not in line) > len(lines)


def aligned_sheets(text: str, label: str, encoding: str) -> Iterator[Sheet]:
    """Split at gaps of two spaces or more, and then at every space."""
    lines = ["" if _RULE.fullmatch(line) else line.expandtabs() for line in text.splitlines()]
    for split in _by_position, _by_word:
        rows = split(lines)
        if 1 < max(map(len, rows)) <= _MOST_COLUMNS:
            columns = [Cells.of(cells) for cells in zip_longest(*rows, fillvalue="")]
            yield Sheet(label, columns, np.arange(1, len(rows) + 1), f"text in {encoding}, in columns", "line", " ")


def _by_word(lines: list[str]) -> list[list[str]]:
    """Lines with cells missing cannot be split so, unless their gaps are single: a wide gap may hide a blank."""
    rows = [_WORD.findall(line) for line in lines]
    counts = [len(row) for row in rows if row]
    usual = max(set(counts), key=counts.count, default=0)
    return [[line.strip()] if len(row) < usual and "  " in line else row for row, line in zip(rows, lines, strict=True)]


def _by_position(lines: list[str]) -> list[list[str]]:
    """The fullest lines show where the columns are. In the others, each cell goes to the column that it overlaps."""
    phrases = [list(_PHRASE.finditer(line)) for line in lines]
    width = max(map(len, phrases))
    if not width:
        return [[]]
    spans = np.array([[phrase.span() for phrase in row] for row in phrases if len(row) == width])
    starts, ends = spans[:, :, 0].min(axis=0), spans[:, :, 1].max(axis=0)

    def cells(row: list[re.Match[str]]) -> list[str]:
        if len(row) == width:
            return [phrase[0] for phrase in row]
        placed = [""] * width
        for phrase in row:
            columns = np.flatnonzero((starts < phrase.end()) & (ends > phrase.start()))
            if len(columns) != 1 or placed[columns[0]]:  # A title or a note. As data, it will be refused.
                return [" ".join(phrase[0] for phrase in row)]
            placed[columns[0]] = phrase[0]
        return placed

    return list(map(cells, phrases))
