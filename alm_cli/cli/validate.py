"""`alm validate`."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

import alm_cli
from alm_cli.checks.run_facts import HOLDING
from alm_cli.checks.validation import Validation
from alm_cli.cli.terminal import joined, say, warn
from alm_cli.errors import InputError, listing
from alm_cli.reporting.tables import rows_of

_MOST_KEYS_LISTED = 100


def print_validation(spec: Path, settings: list[str]) -> None:
    """Prints how each input was read and what each run would do. Any problems are then raised together."""
    validation = alm_cli.validate(spec, settings=settings)
    if validation.name is not None:
        say(joined([f"{spec}: {validation.name}", *_input_lines(validation), *_run_lines(validation)]))
    if validation.unused_keys:
        keys = listing(validation.unused_keys, _MOST_KEYS_LISTED)
        say(joined(["", f"Keys that these figures do not need: {keys}"]))
    warn(validation.warnings)
    if not validation.is_valid:
        raise InputError(*(row["problem"] for row in rows_of(validation, "problems")))
    say(f"\n{validation.verdict}")


def _input_lines(validation: Validation) -> Iterator[str]:
    by_input = groupby(rows_of(validation, "inputs"), key=lambda row: (row["input"], row["key"], row["file"]))
    for (_number, key, file), rows in by_input:
        yield ""
        yield f"{key}: {file or 'in the spec'}"
        yield from (f"  {row['fact']}" for row in rows if row["fact"])


def _run_lines(validation: Validation) -> Iterator[str]:
    for run, rows in groupby(rows_of(validation, "runs"), key=lambda row: row["run"]):
        yield ""
        yield f"run {run}"
        for row in rows:
            yield f"    {row['fact']}" if row["subject"] == HOLDING else f"  {row['subject']}: {row['fact']}"
