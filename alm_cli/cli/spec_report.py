"""What `alm run` has to say of one spec, in its JSON, its log and its closing table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from alm_cli.cli.outcome import BAD_INPUT, DIFFERENT, DONE, FAILED
from alm_cli.presentation.exhibits import Row
from alm_cli.reporting.results import Results
from alm_cli.reporting.tables import rows_of

_OUTCOMES = {DONE: "done", DIFFERENT: "check failed", BAD_INPUT: "bad input", FAILED: "failed"}


@dataclass
class SpecReport:
    """One spec's outcome, filled in as far as its run got. The fields are the keys of `--json`."""

    spec: str
    name: str | None = None
    folder: str | None = None
    summary: Sequence[Row] = ()
    warnings: Sequence[str] = ()
    breaches: Sequence[str] = ()
    differences: Sequence[str] = ()
    not_modelled: Mapping[str, Sequence[str]] | None = None
    exit_code: int = DONE
    errors: Sequence[str] = ()

    def record(self, results: Results, folder: Path, with_summary: bool) -> None:
        """Takes down the results, once they have been written."""
        self.name = results.manifest["name"]
        self.folder = str(folder)
        self.summary = rows_of(results, "summary") if with_summary else ()
        self.warnings = results.warnings
        self.breaches = results.manifest["breaches"]
        self.not_modelled = results.manifest["not_modelled"]

    def for_json(self) -> dict[str, Any]:
        """A spec that was never valued has no key `not_modelled`."""
        return {key: value for key, value in vars(self).items() if key != "not_modelled" or value is not None}

    @property
    def outcome(self) -> str:
        """The outcome in a few words, with which checks failed if any did."""
        if self.exit_code != DIFFERENT:
            return _OUTCOMES[self.exit_code]
        checks = {"limit breached": self.breaches, "differs from golden": self.differences}
        return ", ".join(name for name, failures in checks.items() if failures)

    @property
    def log_entry(self) -> str:
        entry = f"{self.spec}: {_OUTCOMES[self.exit_code]}"
        return f"{entry}; results are in {self.folder}" if self.folder else entry
