"""`alm run`."""

import json
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from alm_cli import pipeline
from alm_cli.cli.compare import comparison_lines, read_to_compare, write_junit
from alm_cli.cli.outcome import BAD_INPUT, DIFFERENT, DONE, FAILED, guarded
from alm_cli.cli.streams import emit
from alm_cli.cli.summary import summary_lines
from alm_cli.cli.terminal import aligned, complain, joined, log, progress_bar, say
from alm_cli.errors import InputError
from alm_cli.formatting import on_one_line
from alm_cli.job.job import Job
from alm_cli.measures.cost import LONG_SECONDS, cost_of
from alm_cli.reporting.compare import Comparison, Tolerances, compare, refuse_unknown_names
from alm_cli.reporting.folder import check_output, folder_name, read_folder, write_dated_folder, write_folder
from alm_cli.reporting.headlines import headlines, rows_of
from alm_cli.reporting.publishing import check_writable
from alm_cli.reporting.results import Results
from alm_cli.simulation.executors import Executor
from alm_cli.spec.keeping import with_date

RESULTS = Path("results")
_MANY_STEPS = 3e7
_OUTCOMES = {DONE: "done", DIFFERENT: "check failed", BAD_INPUT: "bad input", FAILED: "failed"}


@dataclass(frozen=True)
class Golden:
    folder: Path
    update: bool
    tolerances: Tolerances
    junit: Path | None


@dataclass
class RunCommand:
    specs: list[Path]
    output: Path | None
    settings: list[str]
    executor: Executor
    golden: Golden | None
    quiet: bool
    as_json: bool
    debug: bool
    previous: Path | None = None
    _folders: dict[str, Path] = field(default_factory=dict)
    _comparisons: list[Comparison] = field(default_factory=list)

    def execute(self) -> int:
        """A bad spec does not stop the rest. The exit code is the worst of them."""
        if self.golden and self.golden.junit:
            check_writable(self.golden.junit.parent)
        reports: list[dict[str, Any]] = []
        for spec in self.specs:
            log(f"{spec}: started")
            report: dict[str, Any] = {"spec": str(spec), "name": None, "folder": None}
            report |= {"summary": [], "warnings": [], "breaches": [], "differences": []}
            outcome = guarded(partial(self._run, spec, report), self.debug)
            reports.append(report | {"exit_code": outcome.code, "errors": outcome.problems})
            where = f"; results are in {report['folder']}" if report["folder"] else ""
            log(f"{spec}: {_OUTCOMES[outcome.code]}{where}")
        worst = max(int(report["exit_code"]) for report in reports)
        if self.golden and self.golden.junit:
            write_junit(self.golden.junit, self._comparisons, {r["spec"]: r["errors"] for r in reports if r["errors"]})
        if self.as_json:
            emit(json.dumps({"results": reports}, indent=2))
        if len(self.specs) > 1:
            table = "\n".join(aligned([["spec", "outcome", "results"], *map(_closing_row, reports)], 3))
            if not (self.quiet or self.as_json):
                say(table)
            elif worst:
                complain("error", f"not every spec passed.\n{table}")
        return worst

    def _run(self, spec: Path, report: dict[str, Any]) -> int:
        """Values one spec, fills in its report and gives its exit code.

        Folders are checked before any time is spent.
        """
        job = pipeline.load(spec, self.settings)
        if job.problems:
            raise InputError(*job.problems)
        folder = self._place(self.output, job, spec) if self.output else None
        if folder is None:
            check_writable(RESULTS / folder_name(job.name))
        golden = self._place(self.golden.folder, job, spec, written=self.golden.update) if self.golden else None
        expected = self._expected(golden) if golden else None
        previous = self._previous(job)
        self._complain("warning", spec, job.warnings)
        self._say_if_long(job)
        with progress_bar(not self.quiet) as progress:
            results = pipeline.value(job, self.executor, progress)
        if previous:
            results.manifest["previous"] = previous
        if folder:
            write_folder(results, folder)
        else:
            folder = write_dated_folder(results, RESULTS)
        page = ": open report.html" if "html" in results.manifest["spec"]["output"]["formats"] else ""
        breaches = results.manifest["breaches"]
        report |= {"name": job.name, "folder": str(folder), "warnings": results.warnings, "breaches": breaches}
        report["not_modelled"] = results.manifest["not_modelled"]
        report["summary"] = rows_of(results, "summary") if self.as_json else []
        gap = "\n" if len(self.specs) > 1 else ""
        self._say(joined([*summary_lines(results), "", f"Results are in {folder}{page}"]) + gap)
        self._complain("warning", spec, results.warnings[len(job.warnings) :])
        self._complain("limit breached", spec, list(map(on_one_line, breaches)))
        if self.golden and expected is not None:
            comparison = compare(expected, results, self.golden.tolerances)
            self._comparisons.append(comparison)
            report["differences"] = list(map(str, comparison.differences))
            lines = joined(comparison_lines(comparison))
            complain("golden check failed", lines) if comparison.differences else self._say(lines)
        elif golden:
            write_folder(results, golden)
            self._say(f"The golden results in {golden} now hold these figures.")
        return DIFFERENT if breaches or report["differences"] else DONE

    def _say_if_long(self, job: Job) -> None:
        """Only a run of many paths and steps is worth a trial."""
        run = job.runs[0]
        years = max(measure.needs.until or 0.0 for measure in run.measures)
        if self.quiet or run.sampling.paths * years * run.spec.simulation.steps_per_year < _MANY_STEPS:
            return
        if (projection := run.project()).is_random:
            cost = cost_of(projection, run.measures, run.sampling)
            if cost.seconds > LONG_SECONDS:
                complain("note", f"{'each run' if job.runs[1:] else 'this'} would take {cost}.")

    def _previous(self, job: Job) -> dict[str, Any] | None:
        """The earlier result's headline figures, which the manifest keeps."""
        if not self.previous:
            return None
        folder = self.previous / folder_name(job.name) if len(self.specs) > 1 else self.previous
        earlier = read_folder(folder, only="summary")
        spec, currency = earlier.manifest["spec"], job.runs[0].spec.currency
        if len({currency, spec.get("currency")} - {None}) > 1:
            raise InputError(f"{folder} is in {spec['currency']}, not {currency}. Name another --previous result.")
        when = spec.get("valuation_date") or earlier.manifest["created"][:10]
        return {"name": earlier.manifest["name"], "date": when, "figures": headlines(earlier)}

    def _expected(self, folder: Path) -> Results | None:
        if not self.golden or self.golden.update:
            return None
        if not folder.exists():
            raise InputError(f"there are no golden results in {folder}. Add --update-golden to make them.")
        expected = read_to_compare(folder)
        if len(self.specs) == 1:
            refuse_unknown_names(self.golden.tolerances, expected)
        return expected

    def _say(self, text: str) -> None:
        if not (self.quiet or self.as_json):
            say(text)

    def _complain(self, kind: str, spec: Path, messages: list[str]) -> None:
        for message in messages:
            complain(kind, f"{spec}: {message}" if len(self.specs) > 1 else message)

    def _place(self, given: Path, job: Job, spec: Path, written: bool = True) -> Path:
        """A spec's own folder, checked before the work is done."""
        folder = Path(with_date(str(given), job.runs[0].spec.valuation_date, str(spec)))
        folder = folder / folder_name(job.name) if len(self.specs) > 1 else folder
        if (key := str(folder.resolve()).casefold()) in self._folders:
            if self._folders[key] is spec:
                raise InputError(f"--output and --golden both name {folder}. Keep them apart.")
            raise InputError(f"{spec} and {self._folders[key]} would both use {folder}. Give each a name of its own.")
        self._folders[key] = spec
        if written:
            check_output(folder)
        return folder


def _closing_row(report: dict[str, Any]) -> list[str]:
    checks = [
        text for key, text in (("breaches", "limit breached"), ("differences", "differs from golden")) if report[key]
    ]
    outcome = ", ".join(checks) if report["exit_code"] == DIFFERENT else _OUTCOMES[report["exit_code"]]
    return [report["spec"], outcome, report["folder"] or "none"]
