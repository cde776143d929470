"""`alm compare`, and the same check after a run."""

from collections.abc import Iterator
from math import isfinite
from pathlib import Path

from alm_cli.cli.outcome import DIFFERENT, DONE
from alm_cli.cli.terminal import complain, joined, say
from alm_cli.errors import InputError, counted
from alm_cli.reporting.compare import Comparison, Tolerances, compare, refuse_unknown_names
from alm_cli.reporting.folder import read_folder
from alm_cli.reporting.junit import junit_report
from alm_cli.reporting.publishing import write_whole
from alm_cli.reporting.results import Results

_MOST_SHOWN = 30


def read_tolerances(absolute: list[str] | None, relative: list[str] | None, errors: list[str] | None) -> Tolerances:
    options = {"--absolute": absolute, "--relative": relative, "--standard-errors": errors}
    return Tolerances(*(dict(_tolerance(flag, text) for text in texts or ()) for flag, texts in options.items()))


def _tolerance(flag: str, text: str) -> tuple[str, float]:
    name, _, number = text.rpartition("=")
    try:
        value = float(number.removesuffix("%")) / (100 if number.endswith("%") else 1)
    except ValueError:
        value = -1
    if not (isfinite(value) and value >= 0):
        raise InputError(f"{flag} {text}: write a number that is not negative, or MEASURE=NUMBER.")
    return name.strip(), value


def read_to_compare(folder: Path) -> Results:
    """A table that was edited is still compared, so as to show what was done to it."""
    results = read_folder(folder, trusting=True)
    for altered in results.manifest.get("altered", ()):
        complain("warning", altered)
    return results


def compare_folders(golden: Path, new: Path, tolerances: Tolerances, junit: Path | None, quiet: bool) -> int:
    expected = read_to_compare(golden)
    refuse_unknown_names(tolerances, expected)
    comparison = compare(expected, read_to_compare(new), tolerances)
    if comparison.differences or not quiet:
        say(joined(comparison_lines(comparison)))
    if junit:
        write_junit(junit, [comparison], {})
    return DIFFERENT if comparison.differences else DONE


def write_junit(path: Path, comparisons: list[Comparison], errors: dict[str, tuple[str, ...]]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    write_whole({path: junit_report(comparisons, errors)})


def comparison_lines(comparison: Comparison) -> Iterator[str]:
    found, compared = comparison.differences, counted(sum(comparison.figures.values()), "figure")
    yield f"{comparison.name}: " + (
        f"{counted(len(found), 'difference')} in {compared}." if found else f"all {compared} agree."
    )
    for kind in "moved", "missing", "extra":
        of_kind = [difference for difference in found if difference.kind == kind]
        yield from (f"  {difference}" for difference in of_kind[:_MOST_SHOWN])
        if len(of_kind) > _MOST_SHOWN:
            yield f"  and {len(of_kind) - _MOST_SHOWN:,} more {kind}"
    yield from comparison.context
