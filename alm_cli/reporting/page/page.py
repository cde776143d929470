"""The report: the verdict, what lies behind it, and an appendix."""

from collections import defaultdict
from itertools import groupby
from pathlib import PureWindowsPath

from alm_cli.formatting import to_digits, with_error
from alm_cli.measures.not_modelled import not_modelled_line, own_note
from alm_cli.measures.presentation import Figures, Row, of_base
from alm_cli.reporting import headlines as figures
from alm_cli.reporting.amounts import Amounts
from alm_cli.reporting.page.assumptions import assumptions
from alm_cli.reporting.page.charts import MOST_RUNS, charts
from alm_cli.reporting.page.layout import Table, rendered
from alm_cli.reporting.page.sections import largest_risks, sections
from alm_cli.reporting.results import Results
from alm_cli.reporting.verdict import changes_since, verdict

_MOST_DIAGNOSTICS = 60
_CHECKS = {
    "martingale": "The scenarios give back today's prices",
    "paths_beyond_level": "Enough paths lie in the tails",
    "curve_repricing": "The curve gives back its quotes",
    "curve_extrapolation": "The curve's extrapolation is credible",
    "model_curve_gap": "The rate model agrees with the curve",
    "precision": "The precision asked for was reached",
    "normal_deaths_error": "Deaths may be treated as normal",
}


def to_page(results: Results) -> bytes:
    manifest, amounts = results.manifest, Amounts.for_rows(figures.headlines(results))
    summary, diagnostics = (of_base(figures.rows_of(results, name)) for name in ("summary", "diagnostics"))
    base, leading = Figures(summary, manifest["spec"]["measures"], figures.method_names()), figures.headlines(results)
    sentence, tiles = verdict(base, amounts)
    left_out, previous = manifest.get("not_modelled", {}), manifest.get("previous", {})
    limits = figures.rows_of(results, "limits")
    return rendered(
        "page.html",
        title=manifest["name"],
        manifest=manifest,
        simulated=any(row["std_error"] is not None for row in leading),
        sentence=sentence,
        tiles=tiles,
        limits_met=sum(not row["breach"] for row in limits),
        limits=len(limits),
        risks=largest_risks(base, amounts),
        left_out=not_modelled_line(left_out["base"]) if left_out.get("base") else "",
        changes=Table(f"Since {previous.get('date')}", ["", "Then", "Now", "Change"], changes_since(results)),
        tables=[*sections(base, summary, amounts), _runs(results, amounts)],
        charts=charts(results),
        groups=[list(rows) for _, rows in groupby(leading, lambda row: row["measure"])],
        assumptions=list(assumptions(manifest["spec"])),
        checks=_checks(diagnostics),
        inputs=[read | {"file": PureWindowsPath(read["file"]).name} for read in manifest["inputs"] if read["file"]],
        diagnostics=_in_detail(diagnostics),
        figures=figures,
        own_note=own_note,
        amounts=amounts,
    )


def _runs(results: Results, amounts: Amounts) -> Table:
    everything, left_out = figures.headlines(results, run=None), results.manifest.get("not_modelled", {})
    runs = list(results.manifest["paths"])[:MOST_RUNS]
    cells = {(r["run"], figures.key_of(r)): with_error(amounts.shown(r), amounts.error(r)) for r in everything}
    compared = {figures.key_of(row): row for row in everything if row["run"] in runs and len(runs) > 1}
    rows = [[figures.label(row), *(cells.get((run, key), "") for run in runs)] for key, row in compared.items()]
    notes = [
        f"{run}. {not_modelled_line(left_out[run] or ['nothing'])}."
        for run in runs
        if left_out.get(run) != left_out.get("base")
    ]
    notes += ["The other runs are in the summary table."] * (len(results.manifest["paths"]) > len(runs))
    return Table("Runs side by side", ["", *runs], rows, " ".join(notes))


def _checks(diagnostics: list[Row]) -> Table:
    """Other diagnostics only inform, unless they warn."""
    failed: dict[str, bool] = defaultdict(bool)
    for row in (row for row in diagnostics if row["check"] in _CHECKS or row["warning"]):
        failed[_CHECKS.get(row["check"], row["check"].replace("_", " ").capitalize())] |= bool(row["warning"])
    rows = [[name, "FAILED" if has_failed else "passed"] for name, has_failed in failed.items()]
    return Table("Checks", [], rows, totals=[name for name, has_failed in failed.items() if has_failed])


def _in_detail(diagnostics: list[Row]) -> Table:
    def number(value: float | None) -> str:
        return "" if value is None else to_digits(value, 6, whole_from=1e5)

    columns = {
        "time": "Time",
        "level": "Level",
        "value": "Value",
        "expected": "Expected",
        "std_error": "Standard error",
    }
    shown = sorted(diagnostics, key=lambda row: not row["warning"])[:_MOST_DIAGNOSTICS]
    rows = [[row["check"].replace("_", " "), row["subject"], *(number(row[name]) for name in columns)] for row in shown]
    more = (
        f"{len(diagnostics) - len(shown)} more are in the diagnostics table." if len(shown) < len(diagnostics) else ""
    )
    return Table("Diagnostics", ["Check", "Subject", *columns.values()], rows, more, words=2)
