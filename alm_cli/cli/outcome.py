"""Turning what went wrong into a message and an exit code."""

import os
import signal
import traceback
from collections.abc import Callable
from threading import Timer
from typing import NamedTuple, NoReturn

from alm_cli.cli.terminal import complain
from alm_cli.errors import ClusterError, ConvergenceError, InputError

DONE = 0
DIFFERENT = 1
BAD_INPUT = 2
FAILED = 3
_SECONDS_TO_TIDY_UP = 5


class Stopped(BaseException):
    """Ctrl-C or SIGTERM. For a KeyboardInterrupt, Typer and Python would each choose an exit code of their own."""


class Outcome(NamedTuple):
    """An exit code, with the problems that led to it."""

    code: int
    problems: tuple[str, ...] = ()


def guarded(work: Callable[[], int | None], debug: bool) -> Outcome:
    """Does the work, which may give an exit code. Any error is printed, and becomes an exit code too."""
    try:
        return Outcome(work() or DONE)
    except (Stopped, KeyboardInterrupt):
        interrupted()
    except Exception as error:  # noqa: BLE001 - One spec's failure must not end the batch.
        if debug:
            traceback.print_exc()
        outcome = _outcome(error)
        for problem in outcome.problems:
            complain("error", problem)
        return outcome


def stop_on_signals() -> None:
    """A run that is told to stop tidies up. A library may swallow the interrupt, so there is a deadline too."""

    def leave() -> None:
        try:
            interrupted()
        finally:
            os._exit(FAILED)

    def stop(*_: object) -> None:
        deadline = Timer(_SECONDS_TO_TIDY_UP, leave)
        deadline.daemon = True
        deadline.start()
        raise Stopped

    for number in signal.SIGINT, signal.SIGTERM:
        if signal.getsignal(number) != signal.SIG_IGN:  # A shell shields its background jobs from Ctrl-C.
            signal.signal(number, stop)


def interrupted() -> NoReturn:
    """Ends the process after Ctrl-C or SIGTERM."""
    complain("error", "interrupted.")
    raise SystemExit(FAILED) from None


def _outcome(error: Exception) -> Outcome:
    """An error that is none of the known kinds is a fault of ours."""
    if isinstance(error, InputError):
        return Outcome(BAD_INPUT, error.problems)
    if isinstance(error, ClusterError | ConvergenceError):
        return Outcome(FAILED, (str(error),))
    if isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        return Outcome(FAILED, (f"{place}{error.strerror or error}. Check the folder's permissions and free space.",))
    if isinstance(error, MemoryError):
        return Outcome(FAILED, ("out of memory. Lower --workers, simulation.paths or simulation.steps_per_year.",))
    return Outcome(
        FAILED, (f"alm failed unexpectedly ({type(error).__name__}: {error}). Run with --debug, and report it.",)
    )
