"""Writing to the terminal. Results go to standard output; warnings, errors and progress to standard error."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from time import monotonic
from typing import BinaryIO
from unicodedata import category, combining, east_asian_width

from alm_cli.errors import InputError
from alm_cli.formatting import harmless, on_one_line

_QUOTED = re.compile(r'"[^"]*"')
_PATIENCE_SECONDS = 0.5
_logs: list[BinaryIO] = []


def say(text: str = "") -> None:
    print(harmless(text))


def joined(lines: Iterable[str]) -> str:
    """The lines as one text. A line break within one is a user's, and is spelt out."""
    return "\n".join(map(on_one_line, lines))


def complain(kind: str, text: str) -> None:
    """A message may have several lines, but a line break within quotes is part of a user's name, and is spelt out."""
    text = _QUOTED.sub(lambda name: on_one_line(name[0]), text)
    sys.stdout.flush()
    print(harmless(f"{kind}: {text}"), file=sys.stderr)
    log(f"{kind}: {text}")


def log(text: str) -> None:
    """A log that cannot be written, as on a full disk, does not stop the run."""
    for file in _logs:
        with suppress(OSError):
            lines = harmless(text).replace("\n", "\n    ")
            file.write(f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ} {lines}\n".encode(errors="backslashreplace"))


@contextmanager
def logging_to(path: Path | None) -> Iterator[None]:
    with ExitStack() as stack:
        if path:
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                _logs.append(stack.enter_context(path.open("ab", buffering=0)))
            except OSError as error:
                raise InputError(
                    f"{path}: cannot write the log: {error.strerror}. Choose another --log-file."
                ) from error
            stack.callback(_logs.pop)
        yield


def width_of(text: str) -> int:
    """In a terminal's columns, as it is printed. East Asian characters take two, and accents none."""
    visible = (c for c in on_one_line(text) if not combining(c) and category(c) != "Cf")
    return sum(2 if east_asian_width(c) in "WF" else 1 for c in visible)


def to_left(text: str, width: int) -> str:
    return on_one_line(text) + " " * (width - width_of(text))


def to_right(text: str, width: int) -> str:
    return " " * (width - width_of(text)) + on_one_line(text)


def aligned(rows: Sequence[Sequence[str]], labels: int = 1) -> list[str]:
    """The first columns to the left, and the figures to the right."""
    widths = [max(map(width_of, column)) for column in zip(*rows, strict=True)]
    pads = [to_left] * labels + [to_right] * len(widths)
    return ["   ".join(pad(c, w) for pad, c, w in zip(pads, row, widths, strict=False)).rstrip() for row in rows]


@contextmanager
def progress_bar(wanted: bool) -> Iterator[Callable[[str, int, int], None] | None]:
    """Shown only on a terminal, and only once the work has taken a moment."""
    if not (wanted and sys.stderr.isatty()):
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeRemainingColumn

    label = TextColumn("{task.description}", markup=False)
    count = TextColumn("{task.completed:,} of {task.total:,} paths")
    bar = Progress(label, BarColumn(), count, TimeRemainingColumn(), console=Console(stderr=True), transient=True)
    task, started = bar.add_task("", total=1), monotonic()

    def update(run: str, done: int, total: int) -> None:
        bar.update(task, description=on_one_line(run), completed=done, total=total)
        if monotonic() - started > _PATIENCE_SECONDS:
            bar.start()

    try:
        yield update
    finally:
        if bar.live.is_started:
            bar.stop()
