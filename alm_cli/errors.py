"""The errors that a user is meant to see, and the means to gather several into one."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

_MOST_CHOICES_OFFERED = 60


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
    """Puts a place in front of problems that are raised by code that knows nothing of files."""
    try:
        yield
    except InputError as error:
        raise InputError(*(f"{place}: {problem}" for problem in error.problems)) from error


def nearest(name: str, choices: Iterable[str]) -> str | None:
    """The choice that the name most likely misspells, or else the first that has it as one of its words."""
    wanted = name.casefold()
    by_folded = {choice.casefold(): choice for choice in choices}
    candidates = get_close_matches(wanted, by_folded, n=1)
    if not candidates:
        candidates = [folded for folded in by_folded if wanted in folded.split("_")]
    return by_folded[candidates[0]] if candidates else None


def suggest(name: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, or else all of them."""
    choices = list(choices)
    meant = nearest(name, choices)
    if meant:
        return f'Did you mean "{meant}"?'
    return f"Choose from: {listing(choices, _MOST_CHOICES_OFFERED)}."


def listing(items: Iterable[object], most: int = 8) -> str:
    """The first few items with commas between them, and a count of the rest."""
    names = [str(item) for item in items]
    shown = ", ".join(names[:most])
    return f"{shown} and {len(names) - most:,} more" if len(names) > most else shown


def counted(number: float, noun: str) -> str:
    """A number with its noun, such as "1 row" or "2.5 years"."""
    shown = f"{number:,}" if isinstance(number, int) else f"{number:.6g}"
    return f"1 {noun}" if shown == "1" else f"{shown} {noun}s"
