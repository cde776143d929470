"""The terminal's summary of a valuation."""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import islice
from typing import Any

from alm_cli.cli.layout import exhibit_lines, wrapped
from alm_cli.errors import listing
from alm_cli.formatting import Formatter
from alm_cli.presentation.exhibits import Place
from alm_cli.presentation.exposures import not_modelled_line
from alm_cli.presentation.figures import Figures
from alm_cli.reporting.previous import changes_since
from alm_cli.reporting.results import Results
from alm_cli.reporting.tables import rows_of
from alm_cli.reporting.verdict import verdict
from alm_cli.reporting.wording import exhibits_for, figures_by_run

_MOST_RUNS_SHOWN = 12


def summary_lines(results: Results) -> Iterator[str]:
    """A heading, and then each run's verdict, its figures and what they leave out."""
    manifest = results.manifest
    run_count = len(manifest["paths"])
    by_run = figures_by_run(rows_of(results, "summary"), manifest, Formatter.in_full)
    shown = dict(islice(by_run, _MOST_RUNS_SHOWN))

    paragraphs = [_heading(manifest, shown["base"])]
    for run, figures in shown.items():
        if run_count > 1:
            paragraphs.append([_run_heading(manifest, run, figures)])
        paragraphs += _run_paragraphs(figures)
        if manifest["not_modelled"][run]:
            paragraphs.append(wrapped(not_modelled_line(manifest["not_modelled"][run])))
        changes = changes_since(figures, manifest)
        if run == "base" and changes.lines:
            paragraphs.append(exhibit_lines(changes))

    if manifest["unused_keys"]:
        paragraphs.append(wrapped(f"Keys that these figures do not need: {listing(manifest['unused_keys'])}"))
    if run_count > _MOST_RUNS_SHOWN:
        paragraphs.append([f"The other {run_count - _MOST_RUNS_SHOWN:,} runs are in the summary table."])

    for number, paragraph in enumerate(paragraphs):
        if number:
            yield ""
        yield from paragraph


def _heading(manifest: Mapping[str, Any], base: Figures) -> list[str]:
    """What was valued and, if anything was simulated, on how many paths."""
    facts = [manifest["name"]]
    if "valuation_date" in base.spec:
        facts.append(f"valued at {base.spec['valuation_date']}")
    if "currency" in base.spec:
        facts.append(f"amounts in {base.spec['currency']}")
    lines = [", ".join(facts)]
    if base.is_simulated:
        paths = manifest["paths"]["base"]
        lines.append(f"{paths:,} simulated paths, seed {manifest['seed']}. ± is one standard error of sampling.")
    return lines


def _run_heading(manifest: Mapping[str, Any], run: str, figures: Figures) -> str:
    """A run's name, with its date and its number of paths where those are not the base run's."""
    facts = [run]
    valuation_date = figures.spec.get("valuation_date")
    if valuation_date != manifest["spec"].get("valuation_date"):
        facts.append(f"valued at {valuation_date}")
    paths = manifest["paths"][run]
    if paths not in (0, manifest["paths"]["base"]):
        facts.append(f"{paths:,} paths")
    return f"=== {', '.join(facts)} ==="


def _run_paragraphs(figures: Figures) -> Iterator[list[str]]:
    """The verdict, each measure's exhibits, and then the notes that those refer to by number."""
    answer = verdict(figures)
    for sentence in answer.sentence, *answer.remarks:
        yield wrapped(sentence)

    exhibits = exhibits_for(figures, Place.TERMINAL)
    notes = figures.numbered_notes(line for exhibit in exhibits for line in exhibit.lines)
    for exhibit in exhibits:
        yield exhibit_lines(exhibit, partial(figures.marks, numbers=notes))
    if notes:
        yield [line for note, number in notes.items() for line in wrapped(note, f"[{number}] ", "    ")]
