"""The progress bar of a long run."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

from alm_cli.formatting import on_one_line

_PATIENCE_SECONDS = 0.5


@contextmanager
def progress_bar(is_wanted: bool) -> Iterator[Callable[[str, int, int], None] | None]:
    """Gives the function that moves the bar. The bar shows only on a terminal, once the work has taken a moment."""
    if not (is_wanted and sys.stderr.isatty()):
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeRemainingColumn

    label = TextColumn("{task.description}", markup=False)
    count = TextColumn("{task.completed:,} of {task.total:,} paths")
    bar = Progress(label, BarColumn(), count, TimeRemainingColumn(), console=Console(stderr=True), transient=True)
    task = bar.add_task("", total=1)
    started = monotonic()

    def update(run: str, paths_done: int, paths: int) -> None:
        bar.update(task, description=on_one_line(run), completed=paths_done, total=paths)
        if monotonic() - started > _PATIENCE_SECONDS:
            bar.start()

    try:
        yield update
    finally:
        if bar.live.is_started:
            bar.stop()
