"""Writing to the terminal. Results go to standard output; warnings, errors and progress to standard error."""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_PATIENCE_SECONDS = 0.5


def harmless(text: str) -> str:
    """Users' text cannot move the cursor or change colours."""
    return _CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def say(text: str = "") -> None:
    print(harmless(text))


def complain(kind: str, text: str) -> None:
    sys.stdout.flush()
    print(harmless(f"{kind}: {text}"), file=sys.stderr)


@contextmanager
def progress_bar(wanted: bool) -> Iterator[Callable[[str, int, int], None] | None]:
    """Shown only on a terminal, and only once the work has taken a moment."""
    if not (wanted and sys.stderr.isatty()):
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeRemainingColumn

    label, count = (
        TextColumn("{task.description}", markup=False),
        TextColumn("{task.completed:,} of {task.total:,} paths"),
    )
    bar = Progress(label, BarColumn(), count, TimeRemainingColumn(), console=Console(stderr=True), transient=True)
    task, started = bar.add_task("", total=1), monotonic()

    def update(run: str, done: int, total: int) -> None:
        bar.update(task, description=harmless(run), completed=done, total=total)
        if monotonic() - started > _PATIENCE_SECONDS:
            bar.start()

    try:
        yield update
    finally:
        if bar.live.is_started:
            bar.stop()
