"""The errors that a user is meant to see, and the means to gather several into one."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """A bad spec, input or usage. Each of `problems` names a place, what was found and what to do."""

    def __init__(self, *problems: str) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__(*self.problems)

    def __str__(self) -> str:
        return "\n\n".join(self.problems)


class ClusterError(RuntimeError):
    """The cluster cannot do the work. The message says why, and what to do."""


class ConvergenceError(ArithmeticError):
    """A numerical search ran out of steps, so there is no figure to give."""

    def __init__(self, what: str, steps: int) -> None:
        super().__init__(what, steps)  # These rebuild the error when it comes back from a cluster.
        self.what = what
        self.steps = steps

    def __str__(self) -> str:
        return (
            f"the search for {self.what} did not converge in {self.steps:,} steps. "
            "Look for an extreme price, rate or amount in the inputs. If there is none, report it."
        )


class Problems:
    """Collects problems, so that a user hears of them all at once."""

    def __init__(self) -> None:
        self.found: list[str] = []

    @contextmanager
    def collect(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.found.extend(error.problems)

    def raise_any(self) -> None:
        if self.found:
            raise InputError(*self.found)


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put a place in front of problems raised by code that knows nothing of files."""
    try:
        yield
    except InputError as error:
        raise InputError(*(f"{place}: {problem}" for problem in error.problems)) from error


def nearest(name: str, choices: Iterable[str]) -> str | None:
    folded = {choice.casefold(): choice for choice in choices}
    close = get_close_matches(name.casefold(), folded, n=1) or [c for c in folded if name.casefold() in c.split("_")]
    return folded[close[0]] if close else None


def suggest(name: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest name, or else all of them."""
    choices = list(choices)
    if close := nearest(name, choices):
        return f'Did you mean "{close}"?'
    return f"Choose from: {listing(choices, 60)}."


def listing(items: Iterable[object], most: int = 8) -> str:
    names = [str(item) for item in items]
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def counted(number: float, noun: str) -> str:
    shown = f"{number:,}" if isinstance(number, int) else f"{number:.6g}"
    return f"{shown} {noun}{'' if shown == '1' else 's'}"
