"""`alm backtest`."""

import json
from pathlib import Path

import alm_cli
from alm_cli.checks.backtest.backtest import NOTHING_TESTED, Backtest
from alm_cli.checks.backtest.presentation import backtest_page, trial_exhibit
from alm_cli.cli.layout import exhibit_lines
from alm_cli.cli.streams import emit
from alm_cli.cli.terminal import joined, say, warn
from alm_cli.errors import InputError
from alm_cli.reporting.csv_tables import to_csv
from alm_cli.reporting.safe_files import check_writable, write_whole
from alm_cli.reporting.tables import arrow_tables, rows_of


def print_backtest(spec: Path, settings: list[str], output: Path | None, as_json: bool) -> None:
    """Prints each trial's verdict, and writes the tables and a page if a folder is named."""
    if output:
        if output.exists() and not output.is_dir():
            raise InputError(f"{output} is a file. Name a folder.")
        check_writable(output)
    backtest = alm_cli.backtest(spec, settings=settings)
    if output:
        _write_files(backtest, output)
    warn(backtest.warnings)

    if as_json:
        tables = {name: rows_of(backtest, name) for name in backtest}
        emit(json.dumps({**tables, "notes": backtest.warnings}, indent=2))
        return
    for trial in backtest.trials:
        say(joined([*exhibit_lines(trial_exhibit(trial)), ""]))
    if not backtest.trials:
        say(NOTHING_TESTED)
    elif output:
        say(f"The tables and charts are in {output}: open backtest.html")
    else:
        say("For charts, add --output DIR.")


def _write_files(backtest: Backtest, folder: Path) -> None:
    tables = {name: table for name, table in arrow_tables(backtest).items() if table.num_rows}
    files = {folder / f"backtest_{name}.csv": to_csv(table) for name, table in tables.items()}
    files[folder / "backtest.html"] = backtest_page(backtest)
    folder.mkdir(parents=True, exist_ok=True)
    write_whole(files)
