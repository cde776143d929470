"""The results, to be taken in at a glance."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from alm_cli.cli.terminal import to_left, to_right, width_of
from alm_cli.errors import listing
from alm_cli.measures.keys.kinds import MEASURES
from alm_cli.measures.not_modelled import not_modelled_line, own_note
from alm_cli.measures.presentation import Figures, Line
from alm_cli.reporting.headlines import method_names, rows_of
from alm_cli.reporting.results import Results
from alm_cli.reporting.verdict import changes_since

MOST_RUNS_SHOWN = 12


def summary_lines(results: Results) -> Iterator[str]:
    """A heading, then each run's figures and what they leave out."""
    spec, runs = results.manifest["spec"], defaultdict(list)
    for row in rows_of(results, "summary"):
        runs[row["run"]].append(row)
    facts = [spec["name"], spec.get("valuation_date"), spec.get("currency")]
    if any(row["std_error"] is not None for row in runs["base"]):
        facts.append(
            f"{results.manifest['paths']['base']:,} paths, seed {spec['simulation']['seed']} (± is one standard error)"
        )
    yield ", ".join(filter(None, facts))
    for name, rows in list(runs.items())[:MOST_RUNS_SHOWN]:
        if len(runs) > 1:
            paths = results.manifest["paths"]
            own_paths = "" if paths[name] in (0, paths["base"]) else f", {paths[name]:,} paths"
            yield from ("", f"=== {name}{own_paths} ===")
        settings = (spec | results.manifest["runs"].get(name, {}))["measures"]
        yield from _run_lines(Figures(rows, settings, method_names()))
        if exposures := results.manifest.get("not_modelled", {}).get(name):
            yield from ("", not_modelled_line(exposures))
    if changes := changes_since(results):
        since = f"Since {results.manifest['previous']['date']}"
        yield from (
            "",
            *_aligned([[since, "then", "now", "change", ""], *([f"  {c[0]}", *c[1:], ""] for c in changes)]),
        )
    if unused := results.manifest.get("unused_keys"):
        yield from ("", f"Keys that these figures do not need: {listing(unused)}")
    if len(runs) > MOST_RUNS_SHOWN:
        yield from ("", f"The other {len(runs) - MOST_RUNS_SHOWN:,} runs are in the summary table.")


def _run_lines(figures: Figures) -> Iterator[str]:
    """Each measure's lines, in tables, and then the notes that they refer to by number."""
    lines = sorted((line for kind in MEASURES for line in kind.presentation.lines(figures)), key=lambda line: line.rank)
    numbers: dict[str, int] = {}

    def marks(line: Line) -> str:
        notes = filter(None, (own_note(row["note"]) for row in line.noted))
        return "".join(f"[{numbers.setdefault(note, len(numbers) + 1)}]" for note in notes)

    for _, table in groupby(lines, key=lambda line: line.table):
        yield from ("", *_aligned([[*line.cells, marks(line)] for line in table]))
    if numbers:
        yield from ("", *(f"[{number}] {note}" for note, number in numbers.items()))


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Labels to the left, figures to the right, and their errors in a column of their own."""
    split = []
    for *cells, last, marks in rows:
        value, sign, error = last.partition(" ±")
        split.append([*cells, value, sign.strip() + error, marks])
    widths = [max(map(width_of, column)) for column in zip(*split, strict=True)]
    lines = []
    for label, *figures, error, marks in split:
        right = "".join(to_right(figure, width + 3) for figure, width in zip(figures, widths[1:], strict=False))
        lines.append(f"{to_left(label, widths[0])}{right} {error.ljust(widths[-2])} {marks}".rstrip())
    return lines
