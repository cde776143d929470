"""`alm run`."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from alm_cli import pipeline
from alm_cli.cli.compare import comparison_lines, write_junit
from alm_cli.cli.layout import aligned
from alm_cli.cli.outcome import DIFFERENT, DONE, guarded
from alm_cli.cli.progress import progress_bar
from alm_cli.cli.spec_report import SpecReport
from alm_cli.cli.streams import emit
from alm_cli.cli.summary import summary_lines
from alm_cli.cli.terminal import complain, joined, log, say, warn
from alm_cli.errors import InputError
from alm_cli.formatting import on_one_line
from alm_cli.job.job import Job
from alm_cli.measures.run_cost import LONG_RUN_SECONDS, estimate_run_cost
from alm_cli.reporting.compare import Comparison, compare, names_in, read_to_compare
from alm_cli.reporting.folder import check_output, folder_name, write_dated_folder, write_folder
from alm_cli.reporting.releases import release_of
from alm_cli.reporting.results import Results, base_figures, edits_to
from alm_cli.reporting.safe_files import check_writable
from alm_cli.reporting.saved import read_folder
from alm_cli.reporting.tolerances import Tolerances
from alm_cli.simulation.executors import Executor
from alm_cli.spec.date_placeholders import fill_in_date

RESULTS = Path("results")
_MANY_PATH_STEPS = 3e7


@dataclass(frozen=True)
class GoldenCheck:
    """The options of a check against golden results."""

    folder: Path
    update: bool
    tolerances: Tolerances
    junit: Path | None


@dataclass(kw_only=True)
class RunCommand:
    """One use of `alm run`, with its options."""

    specs: list[Path]
    output: Path | None
    settings: list[str]
    executor: Executor
    golden: GoldenCheck | None
    previous: Path | None
    quiet: bool
    as_json: bool
    debug: bool
    _spec_of_folder: dict[str, Path] = field(default_factory=dict)
    _comparisons: list[Comparison] = field(default_factory=list)

    @property
    def _is_batch(self) -> bool:
        return len(self.specs) > 1

    def execute(self) -> int:
        """Values every spec, and gives the worst of their exit codes. A bad spec does not stop the rest."""
        junit = self.golden.junit if self.golden else None
        if junit:
            check_writable(junit.parent)

        reports = [self._report_on(spec) for spec in self.specs]
        worst_code = max(report.exit_code for report in reports)

        if junit:
            write_junit(junit, self._comparisons, {report.spec: report.errors for report in reports if report.errors})
        if self.as_json:
            emit(json.dumps({"results": [report.for_json() for report in reports]}, indent=2))
        if self._is_batch:
            self._close_batch(reports, worst_code)
        return worst_code

    def _report_on(self, spec: Path) -> SpecReport:
        log(f"{spec}: started")
        report = SpecReport(str(spec))
        outcome = guarded(partial(self._value, spec, report), self.debug)
        report.exit_code = outcome.code
        report.errors = outcome.problems
        log(report.log_entry)
        return report

    def _close_batch(self, reports: list[SpecReport], worst_code: int) -> None:
        """Lists each spec's outcome. Where nothing else is printed, the list goes with a failure only."""
        rows = [[report.spec, report.outcome, report.folder or "none"] for report in reports]
        table = "\n".join(aligned([["spec", "outcome", "results"], *rows], text_columns=3))
        if not (self.quiet or self.as_json):
            say(table)
        elif worst_code != DONE:
            complain("error", f"not every spec passed.\n{table}")

    def _value(self, spec: Path, report: SpecReport) -> int:
        """Values one spec, fills in its report and gives its exit code. Folders are checked before time is spent."""
        job = pipeline.load(spec, self.settings)
        if job.problems:
            raise InputError(*job.problems)
        output = self._output_folder(job, spec)
        golden_folder = None
        if self.golden:
            golden_folder = self._own_folder(self.golden.folder, job, spec, is_written=self.golden.update)
        golden_results = self._golden_results(golden_folder)
        previous = self._previous(job)
        self._complain("warning", spec, job.warnings)
        self._say_if_long(job)

        with progress_bar(not self.quiet) as progress:
            results = pipeline.value(job, self.executor, progress)
        if previous:
            results.manifest["previous"] = previous
        if output:
            write_folder(results, output)
        else:
            output = write_dated_folder(results, RESULTS)

        report.record(results, output, with_summary=self.as_json)
        self._show(results, output)
        self._complain("warning", spec, results.warnings[len(job.warnings) :])
        self._complain("limit breached", spec, map(on_one_line, report.breaches))
        if golden_results is not None:
            report.differences = self._check_against(golden_results, results)
        elif golden_folder:
            write_folder(results, golden_folder)
            self._say(f"The golden results in {golden_folder} now hold these figures.")
        return DIFFERENT if report.breaches or report.differences else DONE

    def _show(self, results: Results, folder: Path) -> None:
        if self.quiet or self.as_json:
            return
        has_report = "html" in results.manifest["spec"]["output"]["formats"]
        where = f"Results are in {folder}: open report.html" if has_report else f"Results are in {folder}"
        say(joined([*summary_lines(results), "", where]))
        if self._is_batch:
            say()

    def _check_against(self, golden_results: Results, results: Results) -> list[str]:
        """Compares the results with the golden ones, and gives the differences."""
        assert self.golden
        comparison = compare(golden_results, results, self.golden.tolerances)
        self._comparisons.append(comparison)
        text = joined(comparison_lines(comparison))
        if comparison.agrees:
            self._say(text)
        else:
            complain("golden check failed", text)
        return [str(difference) for difference in comparison.listed_differences]

    def _say_if_long(self, job: Job) -> None:
        """Says how long the work will take, if that is long. Only a run of many paths and steps is worth a trial."""
        run = job.runs[0]
        years = max(measure.needs.until or 0.0 for measure in run.measures)
        path_steps = run.sampling.paths * years * run.spec.simulation.steps_per_year
        if self.quiet or path_steps < _MANY_PATH_STEPS:
            return
        projection = run.project()
        if not projection.is_random:
            return
        cost = estimate_run_cost(projection, run.measures, run.sampling)
        if cost.seconds > LONG_RUN_SECONDS:
            what = "each run" if len(job.runs) > 1 else "this"
            complain("note", f"{what} would take {cost}.")

    def _previous(self, job: Job) -> dict[str, Any] | None:
        """The earlier result's headline figures, which the manifest keeps."""
        if not self.previous:
            return None
        folder = self.previous / folder_name(job.name) if self._is_batch else self.previous
        earlier = read_folder(folder, only="summary")
        figures = base_figures(earlier)
        currency = job.runs[0].spec.currency
        earlier_currency = figures.spec.get("currency")
        if currency and earlier_currency and currency != earlier_currency:
            raise InputError(f"{folder} is in {earlier_currency}, not {currency}. Name another --previous result.")
        day = figures.spec.get("valuation_date") or earlier.manifest["created"][:10]
        return {
            "name": earlier.manifest["name"],
            "date": day,
            "release": release_of(earlier.manifest),
            "figures": figures.headlines,
        }

    def _golden_results(self, folder: Path | None) -> Results | None:
        """The results to compare with. There are none if no check is asked for, or if they are to be updated."""
        if not (self.golden and folder) or self.golden.update:
            return None
        if not folder.exists():
            raise InputError(f"there are no golden results in {folder}. Add --update-golden to make them.")
        golden_results = read_to_compare(folder)
        warn(edits_to(golden_results))
        if not self._is_batch:  # In a batch, a tolerance may be meant for another spec.
            self.golden.tolerances.refuse_unknown_names(names_in(golden_results))
        return golden_results

    def _output_folder(self, job: Job, spec: Path) -> Path | None:
        """The folder that `--output` gives this spec, or None if it is to have a dated one."""
        if self.output:
            return self._own_folder(self.output, job, spec, is_written=True)
        check_writable(RESULTS / folder_name(job.name))
        return None

    def _own_folder(self, option: Path, job: Job, spec: Path, is_written: bool) -> Path:
        """The spec's own folder under an option, which nothing else in this command may use."""
        folder = Path(fill_in_date(str(option), job.runs[0].spec.valuation_date, str(spec)))
        if self._is_batch:
            folder = folder / folder_name(job.name)
        identity = str(folder.resolve()).casefold()
        user = self._spec_of_folder.get(identity)
        if user is spec:
            raise InputError(f"--output and --golden both name {folder}. Keep them apart.")
        if user:
            raise InputError(f"{spec} and {user} would both use {folder}. Give each a name of its own.")
        self._spec_of_folder[identity] = spec
        if is_written:
            check_output(folder)
        return folder

    def _say(self, text: str) -> None:
        if not (self.quiet or self.as_json):
            say(text)

    def _complain(self, kind: str, spec: Path, messages: Iterable[str]) -> None:
        for message in messages:
            complain(kind, f"{spec}: {message}" if self._is_batch else message)
