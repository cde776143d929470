"""Text in any usual encoding, as UTF-8."""

import codecs
import re

from alm_cli.errors import InputError
from alm_cli.loaders.text import fold_case
from alm_cli.spec.nodes import KeyPath

_ENCODING_BY_BYTE_ORDER_MARK = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]
"""The code pages that are tried, the likeliest first."""
_UNLIKE_WESTERN_TEXT = re.compile(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]")
"""Three bytes in a row beyond ASCII, or a byte that cp1252 does not use."""
_BYTES_SAMPLED_FOR_UTF16 = 400
_BYTES_SEARCHED_FOR_LABELS = 1_000_000
_BYTES_SAMPLED = 200_000
_LINES_SAMPLED = 2000


def as_utf8(content: bytes, label: str, stated_encoding: str | None, at: KeyPath) -> tuple[bytes, str]:
    """The text in UTF-8, and the encoding that it was in. A byte-order mark overrules the spec."""
    marked_encodings = (name for mark, name in _ENCODING_BY_BYTE_ORDER_MARK.items() if content.startswith(mark))
    marked_encoding = next(marked_encodings, None)
    encoding = marked_encoding or stated_encoding or _unmarked_encoding(content, at)
    if encoding == "utf-8" and content.isascii():
        return content, encoding

    try:
        return content.decode(encoding).encode(), encoding.removesuffix("-sig")
    except UnicodeError as error:
        line = content[: getattr(error, "start", 0)].count(b"\n") + 1
        if marked_encoding:
            cure = "Save it again as UTF-8."
        else:
            cure = at.cure_by_adding("encoding: cp1250") + " Use the file's own code page."
        raise InputError(f"{label}, line {line}: this is not {encoding} text.\n{cure}") from error


def _unmarked_encoding(content: bytes, at: KeyPath) -> str:
    """The encoding of a file with no byte-order mark: UTF-16 by its zero bytes, UTF-8 if valid, or else a code page."""
    start = content[:_BYTES_SAMPLED_FOR_UTF16]
    if start[1::2].count(0) > len(start) / 3:
        return "utf-16-le"
    if start[::2].count(0) > len(start) / 3:
        return "utf-16-be"
    if _is_utf8(content):
        return "utf-8"

    # Digits and separators are the same in all these code pages, so a wrong choice can only misspell a label.
    enclosing_section = at.parent.node.plain_value()
    labels = _labels_beyond_ascii(enclosing_section)
    match_counts = {page: _count_labels_held(content, labels, page) for page in _CODE_PAGES}
    most_matches = max(match_counts.values())
    return _likeliest_code_page(content, [page for page in _CODE_PAGES if match_counts[page] == most_matches])


def _is_utf8(content: bytes) -> bool:
    if content.isascii():
        return True
    try:
        content.decode()
    except UnicodeDecodeError:
        return False
    return True


def _labels_beyond_ascii(part: object) -> set[str]:
    """The names beyond ASCII in part of a spec. A code page in which the file holds them is the file's."""
    if isinstance(part, dict | list):
        inside = [*part, *part.values()] if isinstance(part, dict) else part
        return set().union(*map(_labels_beyond_ascii, inside))
    if isinstance(part, str) and len(part) > 1 and not part.isascii():
        return {part}
    return set()


def _count_labels_held(content: bytes, labels: set[str], code_page: str) -> int:
    if not labels:
        return 0
    text = fold_case(content[:_BYTES_SEARCHED_FOR_LABELS].decode(code_page, errors="replace"))
    return sum(1 for label in labels if fold_case(label) in text)


def _likeliest_code_page(content: bytes, code_pages: list[str]) -> str:
    """The first of the code pages, unless the bytes are unlike western text and a detector prefers another."""
    if not _UNLIKE_WESTERN_TEXT.search(content):
        return code_pages[0]
    from charset_normalizer import from_bytes

    lines = content[:_BYTES_SAMPLED].splitlines()[:_LINES_SAMPLED]
    sample = b"\n".join(line for line in lines if not line.isascii())
    best = from_bytes(sample, cp_isolation=code_pages).best()
    return best.encoding if best else code_pages[0]
