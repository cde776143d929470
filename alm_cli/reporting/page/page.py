"""The report: the verdict, what lies behind it, and an appendix."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from pathlib import PureWindowsPath
from typing import Any

from alm_cli.formatting import Formatter
from alm_cli.presentation.charts import of_base_run
from alm_cli.presentation.exhibits import Exhibit, Line, Place, Row
from alm_cli.presentation.exposures import not_modelled_line
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.vocabulary import FigureKey, key_of
from alm_cli.reporting.html.first_page import first_page
from alm_cli.reporting.html.templates import whole_page
from alm_cli.reporting.page.assumptions import assumptions
from alm_cli.reporting.page.charts import MOST_RUNS, report_charts
from alm_cli.reporting.page.checks import checks_exhibit, diagnostics_exhibit
from alm_cli.reporting.results import Results
from alm_cli.reporting.tables import rows_of
from alm_cli.reporting.wording import exhibits_for, figures_of


def to_page(results: Results) -> bytes:
    """The content of report.html."""
    manifest = results.manifest
    summary = rows_of(results, "summary")
    diagnostics = of_base_run(rows_of(results, "diagnostics"))
    base = figures_of(summary, manifest, Formatter.rounded)
    headlines_by_measure = [list(rows) for _, rows in groupby(base.headlines, key=lambda row: row["measure"])]
    return whole_page(
        "page.html",
        title=manifest["name"],
        manifest=manifest,
        figures=base,
        page=first_page(base, manifest, results.warnings, rows_of(results, "limits")),
        exhibits=[*exhibits_for(base, Place.REPORT), _runs_side_by_side(summary, manifest, base)],
        charts=report_charts(results, base),
        headlines_by_measure=headlines_by_measure,
        assumptions=list(assumptions(manifest["spec"])),
        checks=checks_exhibit(diagnostics),
        inputs=_input_files(manifest),
        diagnostics=diagnostics_exhibit(diagnostics),
    )


def _input_files(manifest: Mapping[str, Any]) -> list[dict[str, Any]]:
    """The inputs that are files, without their folders, since a report is passed on."""
    files = [reading for reading in manifest["inputs"] if reading["file"]]
    return [reading | {"file": PureWindowsPath(reading["file"]).name} for reading in files]


def _runs_side_by_side(summary: Sequence[Row], manifest: Mapping[str, Any], base: Figures) -> Exhibit:
    """The headline figures of the first few runs, all on the base run's scale. A single run gives no lines."""
    all_runs = list(manifest["paths"])
    runs = all_runs[:MOST_RUNS] if len(all_runs) > 1 else []
    labels: dict[FigureKey, str] = {}
    cells: dict[tuple[str, FigureKey], str] = {}
    for run in runs:
        for row in figures_of(summary, manifest, Formatter.rounded, run).headlines:
            labels[key_of(row)] = base.vocabulary.label(row)
            cells[run, key_of(row)] = base.with_error(row)
    lines = [Line([label, *(cells.get((run, key), "") for run in runs)]) for key, label in labels.items()]

    exposures = manifest["not_modelled"]
    differing = [run for run in runs if exposures[run] != exposures["base"]]
    sentences = [f"{run}. {not_modelled_line(exposures[run] or ['nothing'])}." for run in differing]
    if len(all_runs) > MOST_RUNS:
        sentences.append("The other runs are in the summary table.")
    return Exhibit("Runs side by side", ["", *runs], lines, " ".join(sentences))
