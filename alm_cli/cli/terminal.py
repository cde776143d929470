"""Writing to the terminal. Results go to standard output; warnings and errors go to standard error, and to any log."""

import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import BinaryIO

from alm_cli.errors import InputError
from alm_cli.formatting import harmless, on_one_line

_IN_QUOTES = re.compile(r'"[^"]*"')
_open_logs: list[BinaryIO] = []


def say(text: str = "") -> None:
    """Prints a result, with any control characters spelt out."""
    print(harmless(text))


def joined(lines: Iterable[str]) -> str:
    """The lines as one text. A line break within one is a user's, and is spelt out."""
    return "\n".join(map(on_one_line, lines))


def complain(kind: str, text: str) -> None:
    """Prints and logs a warning or an error.

    A message may have several lines, but a line break within quotes is part of a user's name, and is spelt out.
    """
    text = _IN_QUOTES.sub(lambda name: on_one_line(name[0]), text)
    sys.stdout.flush()
    print(harmless(f"{kind}: {text}"), file=sys.stderr)
    log(f"{kind}: {text}")


def warn(warnings: Iterable[str]) -> None:
    """Prints and logs each warning."""
    for warning in warnings:
        complain("warning", warning)


def log(text: str) -> None:
    """Adds an entry to the log, if there is one. A log that cannot be written, as on a full disk, stops nothing."""
    indented = harmless(text).replace("\n", "\n    ")
    entry = f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ} {indented}\n"
    for file in _open_logs:
        with suppress(OSError):
            file.write(entry.encode(errors="backslashreplace"))


@contextmanager
def logging_to(path: Path | None) -> Iterator[None]:
    """Adds the entries that are logged meanwhile to this file."""
    if path is None:
        yield
        return
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        file = path.open("ab", buffering=0)
    except OSError as error:
        raise InputError(f"{path}: cannot write the log: {error.strerror}. Choose another --log-file.") from error
    _open_logs.append(file)
    try:
        yield
    finally:
        _open_logs.pop().close()
