"""The `alm` command. Each subcommand imports its work when it runs, so that `alm --help` is quick."""

import gc
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated, NoReturn

import typer

from alm_cli.cli.outcome import Stopped, guarded, interrupted, stop_on_signals
from alm_cli.cli.streams import emit, guard_streams, silence_libraries
from alm_cli.cli.terminal import logging_to
from alm_cli.errors import InputError
from alm_cli.version import __version__

app = typer.Typer(
    help="Batch valuation for insurers: solvency, central estimate, PAD, cost of mismatch and target capital.",
    epilog="Start with: alm init demo. Exit codes: 0 done; 1 results differ or a limit is breached; "
    "2 bad spec, input or usage; 3 anything else.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

Specs = Annotated[
    list[Path], typer.Argument(metavar="SPEC...", help="Run specs in YAML, or result folders.", show_default=False)
]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY.PATH=VALUE", help="Change a key of the spec. May be repeated.")
]
ValuationDate = Annotated[
    str | None, typer.Option(metavar="YYYY-MM-DD", help="In place of the spec's. It fills {date} in paths.")
]
Workers = Annotated[int | None, typer.Option(min=1, max=256, metavar="N", help="Threads. They never change a figure.")]
_TOLERANCE = "[MEASURE=]NUMBER"
Absolute = Annotated[list[str] | None, typer.Option(metavar=_TOLERANCE, help="A difference to allow. By default 1e-9.")]
Relative = Annotated[
    list[str] | None, typer.Option(metavar=_TOLERANCE, help="A difference to allow, as a share of the golden figure.")
]
Errors = Annotated[
    list[str] | None, typer.Option(metavar=_TOLERANCE, help="A difference to allow, in its own standard errors.")
]
Junit = Annotated[Path | None, typer.Option(metavar="FILE", help="Write the comparison as a JUnit report.")]
Json = Annotated[bool, typer.Option("--json", help="Print the figures as JSON.")]
Csv = Annotated[bool, typer.Option("--csv", help="Print the figures as CSV.")]
Html = Annotated[Path | None, typer.Option(metavar="FILE", help="Also draw the figures, on a page in this file.")]
Debug = Annotated[bool, typer.Option("--debug", help="Show the traceback of an error.")]


def _do(work: Callable[[], int | None], debug: bool) -> NoReturn:
    """Does a command's work, and ends with its exit code."""
    raise typer.Exit(guarded(work, debug).code)


def _with_date(settings: list[str] | None, valuation_date: str | None) -> list[str]:
    """The settings, with one more for any date that `--valuation-date` gives."""
    if valuation_date is None:
        return settings or []
    return [*(settings or []), f"valuation_date='{valuation_date}'"]


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"alm {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


@app.command()
def run(
    specs: Specs,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="By default, results/<name>/<UTC time>.")
    ] = None,
    settings: Settings = None,
    valuation_date: ValuationDate = None,
    workers: Workers = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Simulate on this Dask cluster: tcp://HOST:PORT.")
    ] = None,
    golden: Annotated[Path | None, typer.Option(metavar="DIR", help="Compare the results with these.")] = None,
    update_golden: Annotated[bool, typer.Option("--update-golden", help="Accept the new figures as golden.")] = False,
    absolute: Absolute = None,
    relative: Relative = None,
    standard_errors: Errors = None,
    junit: Junit = None,
    previous: Annotated[
        Path | None, typer.Option(metavar="DIR", help="An earlier result, to show the change since then.")
    ] = None,
    log_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Add outcomes and messages to this file.")
    ] = None,
    quiet: Annotated[bool, typer.Option("--quiet", "-q", help="Print only warnings and errors.")] = False,
    as_json: Json = False,
    debug: Debug = False,
) -> None:
    """Value each spec, and write its results."""
    from alm_cli.cli.compare import read_tolerances
    from alm_cli.cli.run import GoldenCheck, RunCommand
    from alm_cli.simulation.cluster import executor_for

    def golden_check() -> GoldenCheck | None:
        if golden:
            return GoldenCheck(golden, update_golden, read_tolerances(absolute, relative, standard_errors), junit)
        if update_golden or absolute or relative or standard_errors or junit:
            raise InputError("--update-golden, --junit and the tolerances need golden results. Add --golden DIR.")
        return None

    def value_specs(check: GoldenCheck | None) -> int:
        """Finds the threads or the cluster, and values the specs on them."""
        with executor_for(workers, scheduler) as executor:
            command = RunCommand(
                specs=specs,
                output=output,
                settings=_with_date(settings, valuation_date),
                executor=executor,
                golden=check,
                previous=previous,
                quiet=quiet,
                as_json=as_json,
                debug=debug,
            )
            return command.execute()

    def work() -> int:
        check = golden_check()
        with logging_to(log_file):  # The inner guard lets an error reach the log while that is still open.
            return guarded(partial(value_specs, check), debug).code

    _do(work, debug)


@app.command()
def compare(
    golden: Annotated[Path, typer.Argument(metavar="GOLDEN", help="The result folder that is trusted.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The one to check.")],
    absolute: Absolute = None,
    relative: Relative = None,
    standard_errors: Errors = None,
    junit: Junit = None,
    quiet: Annotated[bool, typer.Option("--quiet", "-q", help="Print nothing if they agree.")] = False,
    debug: Debug = False,
) -> None:
    """Check two result folders against each other, row by row."""
    from alm_cli.cli.compare import compare_folders, read_tolerances

    def work() -> int:
        return compare_folders(golden, new, read_tolerances(absolute, relative, standard_errors), junit, quiet)

    _do(work, debug)


@app.command()
def explain(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="The earlier result folder.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The later one.")],
    workers: Workers = None,
    as_json: Json = False,
    as_csv: Csv = False,
    html: Html = None,
    debug: Debug = False,
) -> None:
    """Split the change in each headline figure into its causes."""
    from alm_cli.cli.changes import print_explanation

    _do(lambda: print_explanation(old, new, workers, as_json, as_csv, html), debug)


@app.command()
def history(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="Searched for result folders.")],
    run: Annotated[str, typer.Option(metavar="NAME", help="Which run of each.")] = "base",
    as_json: Json = False,
    as_csv: Csv = False,
    html: Html = None,
    debug: Debug = False,
) -> None:
    """Show the headline figures over time."""
    from alm_cli.cli.changes import print_history

    _do(lambda: print_history(folder, run, as_json, as_csv, html), debug)


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to write it.")],
    example: Annotated[
        str | None, typer.Option(metavar="NAME", help="A whole insurer: annuities, non-life or us-life.")
    ] = None,
    debug: Debug = False,
) -> None:
    """Write a commented starter spec with its data, ready to run."""
    from alm_cli.cli.init import write_starter

    _do(lambda: write_starter(folder, example), debug)


@app.command()
def validate(
    specs: Specs, settings: Settings = None, valuation_date: ValuationDate = None, debug: Debug = False
) -> None:
    """Say how each spec and its inputs are read, and list every problem."""
    from alm_cli.cli.validate import print_validation

    all_settings = _with_date(settings, valuation_date)
    outcomes = [guarded(partial(print_validation, spec, all_settings), debug) for spec in specs]
    raise typer.Exit(max(outcome.code for outcome in outcomes))


@app.command()
def calibrate(
    spec: Annotated[Path, typer.Argument(metavar="SPEC", help="A spec with a calibration section.")],
    settings: Settings = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the estimates and their intervals as JSON.")] = False,
    debug: Debug = False,
) -> None:
    """Estimate model parameters from history, and print a model block."""
    from alm_cli.cli.calibrate import print_calibration

    _do(lambda: print_calibration(spec, settings or [], as_json), debug)


@app.command()
def backtest(
    spec: Annotated[Path, typer.Argument(metavar="SPEC", help="A spec with a triangle or a calibration section.")],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="Write the tables and a page with charts here.")
    ] = None,
    settings: Settings = None,
    as_json: Json = False,
    debug: Debug = False,
) -> None:
    """Ask whether the spec's model would have held on its own data."""
    from alm_cli.cli.backtest import print_backtest

    _do(lambda: print_backtest(spec, settings or [], output, as_json), debug)


@app.command()
def schema() -> None:
    """Print the JSON Schema of the spec, for editors."""
    import json

    from alm_cli.job.schema import json_schema

    _do(lambda: emit(json.dumps(json_schema(), indent=2)), debug=False)


def main() -> None:
    """The entry point of the `alm` command."""
    guard_streams()
    if "--debug" not in sys.argv:
        silence_libraries()
    stop_on_signals()
    gc.set_threshold(200_000)  # Most objects are the libraries' own, and searching them for cycles only takes time.
    try:
        app(prog_name="alm")
    except Stopped:  # Before the subcommand's own work began.
        interrupted()
    finally:
        gc.freeze()
