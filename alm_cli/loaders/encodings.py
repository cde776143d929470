"""Text in any usual encoding, as UTF-8."""

import codecs
import re

from alm_cli.errors import InputError
from alm_cli.loaders.headings import folded
from alm_cli.spec.document import At

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]


def as_utf8(content: bytes, label: str, stated: str | None, at: At) -> tuple[bytes, str]:
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    encoding = marked or stated or _unmarked_encoding(content, at)
    if encoding == "utf-8" and content.isascii():
        return content, encoding
    try:
        return content.decode(encoding).encode(), encoding.removesuffix("-sig")
    except UnicodeError as error:
        line = content[: getattr(error, "start", 0)].count(b"\n") + 1
        cure = "Save it again as UTF-8." if marked else at.add("encoding: cp1250") + " Use the file's own code page."
        raise InputError(f"{label}, line {line}: this is not {encoding} text.\n{cure}") from error


def _unmarked_encoding(content: bytes, at: At) -> str:
    """For a file with no byte-order mark: UTF-16 by its zero bytes, UTF-8 if it is valid, or else a code page."""
    head = content[:400]
    for name, half in ("utf-16-le", head[1::2]), ("utf-16-be", head[::2]):
        if half.count(0) > len(head) / 3:
            return name
    try:
        content.isascii() or content.decode()
    except UnicodeDecodeError:
        pass
    else:
        return "utf-8"
    # Digits and separators are the same in all these code pages, so a wrong choice can only misspell a label.
    labels = _foreign_labels(At(at.root, at.key[:-1]).node.plain())
    matches = {page: sum(_holds(content, label, page) for label in labels) for page in _CODE_PAGES}
    if most := max(matches.values()):
        return _likeliest(content, [page for page in _CODE_PAGES if matches[page] == most])
    return _likeliest(content, _CODE_PAGES)


def _foreign_labels(part: object) -> set[str]:
    """The names beyond ASCII in part of a spec. A code page in which the file holds them is the file's."""
    if isinstance(part, dict | list):
        inside = [*part, *part.values()] if isinstance(part, dict) else part
        return set().union(*map(_foreign_labels, inside))
    return {part} if isinstance(part, str) and len(part) > 1 and not part.isascii() else set()


def _holds(content: bytes, label: str, code_page: str) -> bool:
    return folded(label) in folded(content[:1_000_000].decode(code_page, errors="replace"))


def _likeliest(content: bytes, code_pages: list[str]) -> str:
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", content):
        return code_pages[0]
    from charset_normalizer import from_bytes

    sample = b"\n".join(line for line in content[:200_000].splitlines()[:2000] if not line.isascii())
    best = from_bytes(sample, cp_isolation=code_pages).best()
    return best.encoding if best else code_pages[0]
