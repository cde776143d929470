"""`alm run`."""

import json
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from alm_cli import pipeline
from alm_cli.cli.outcome import guarded
from alm_cli.cli.summary import summary_lines
from alm_cli.cli.terminal import complain, progress_bar, say
from alm_cli.errors import InputError
from alm_cli.reporting.folder import folder_name, refuse_unless_replaceable, write_dated_folder, write_folder
from alm_cli.reporting.results import arrow_tables

RESULTS = Path("results")


@dataclass
class RunCommand:
    specs: list[Path]
    output: Path | None
    settings: list[str]
    workers: int | None
    quiet: bool
    as_json: bool
    debug: bool
    _folders: dict[str, Path] = field(default_factory=dict)

    def execute(self) -> int:
        """A bad spec does not stop the rest. The exit code is the worst of them."""
        reports, worst = [], 0
        for spec in self.specs:
            report: dict[str, Any] = {"spec": str(spec), "name": None, "folder": None, "summary": [], "warnings": []}
            outcome = guarded(partial(self._run, spec, report), self.debug)
            reports.append(report | {"exit_code": outcome.code, "errors": outcome.problems})
            worst = max(worst, outcome.code)
        if self.as_json:
            print(json.dumps({"results": reports}, indent=2))
        return worst

    def _run(self, spec: Path, report: dict[str, Any]) -> None:
        job = pipeline.load(spec, self.settings)
        if job.problems:
            raise InputError(*job.problems)
        folder = self._folder(job.name, spec)
        self._warn(spec, job.warnings)
        with progress_bar(not self.quiet) as progress:
            results = pipeline.value(job, self.workers, progress)
        if folder:
            write_folder(results, folder)
        else:
            folder = write_dated_folder(results, RESULTS)
        summary = arrow_tables(results)["summary"].to_pylist() if self.as_json else []
        report |= {"name": job.name, "folder": str(folder), "summary": summary, "warnings": results.warnings}
        if not (self.quiet or self.as_json):
            say("\n".join([*summary_lines(results), "", f"Results are in {folder}"]) + "\n" * (len(self.specs) > 1))
        self._warn(spec, results.warnings[len(job.warnings) :])

    def _warn(self, spec: Path, warnings: list[str]) -> None:
        for warning in warnings:
            complain("warning", f"{spec}: {warning}" if len(self.specs) > 1 else warning)

    def _folder(self, name: str, spec: Path) -> Path | None:
        """Checked before the work is done."""
        if self.output is None:
            return None
        folder = self.output / folder_name(name) if len(self.specs) > 1 else self.output
        if (key := str(folder).casefold()) in self._folders:
            raise InputError(
                f"{spec} and {self._folders[key]} would both write to {folder}. Give each a name of its own."
            )
        self._folders[key] = spec
        refuse_unless_replaceable(folder)
        return folder
