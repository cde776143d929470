"""`alm compare`, and what the same check after a run shares with it."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import alm_cli
from alm_cli.cli.outcome import DIFFERENT, DONE
from alm_cli.cli.terminal import joined, say, warn
from alm_cli.errors import InputError
from alm_cli.reporting.compare import Comparison
from alm_cli.reporting.differences import EXTRA, MISSING, MOVED
from alm_cli.reporting.junit import junit_report
from alm_cli.reporting.safe_files import write_whole
from alm_cli.reporting.tolerances import Tolerances, is_tolerance

_MOST_SHOWN = 30


def read_tolerances(absolute: list[str] | None, relative: list[str] | None, errors: list[str] | None) -> Tolerances:
    """The tolerances that the three options give, each written as NUMBER or MEASURE=NUMBER."""
    return Tolerances(
        absolute=_by_name("--absolute", absolute),
        relative=_by_name("--relative", relative),
        standard_errors=_by_name("--standard-errors", errors),
    )


def _by_name(flag: str, texts: list[str] | None) -> dict[str, float]:
    tolerances = {}
    for text in texts or ():
        name, _, written = text.rpartition("=")
        number = _number(written)
        if number is None or not is_tolerance(number):
            raise InputError(f"{flag} {text}: write a number that is not negative, or MEASURE=NUMBER.")
        tolerances[name.strip()] = number
    return tolerances


def _number(text: str) -> float | None:
    try:
        return float(text.removesuffix("%")) / 100 if text.endswith("%") else float(text)
    except ValueError:
        return None


def compare_folders(golden: Path, new: Path, tolerances: Tolerances, junit: Path | None, quiet: bool) -> int:
    """Prints how two result folders differ, and gives the exit code."""
    comparison = alm_cli.compare(golden, new, **vars(tolerances))
    warn(comparison.warnings)
    if not (comparison.agrees and quiet):
        say(joined(comparison_lines(comparison)))
    if junit:
        write_junit(junit, [comparison], errors={})
    return DONE if comparison.agrees else DIFFERENT


def write_junit(path: Path, comparisons: Sequence[Comparison], errors: Mapping[str, Sequence[str]]) -> None:
    """Writes the JUnit report, making its folder if need be."""
    path.parent.mkdir(parents=True, exist_ok=True)
    write_whole({path: junit_report(comparisons, errors)})


def comparison_lines(comparison: Comparison) -> Iterator[str]:
    """The outcome, the first differences of each kind, and what might explain them."""
    yield comparison.verdict
    for kind in MOVED, MISSING, EXTRA:
        differences = [difference for difference in comparison.listed_differences if difference.kind == kind]
        for difference in differences[:_MOST_SHOWN]:
            yield f"  {difference}"
        if len(differences) > _MOST_SHOWN:
            yield f"  and {len(differences) - _MOST_SHOWN:,} more {kind}"
    yield from comparison.context
