"""The `alm` command. Each subcommand imports its work when it runs, so that `alm --help` is quick."""

import io
import sys
from pathlib import Path
from typing import Annotated

import typer

from alm_cli import __version__
from alm_cli.cli.outcome import guarded

app = typer.Typer(
    help="Batch valuation for insurers: central estimate, PAD, cost of mismatch and target capital.",
    epilog="Start with: alm init demo. Exit codes: 0 done; 2 bad spec, input or usage; 3 anything else.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

Specs = Annotated[list[Path], typer.Argument(metavar="SPEC...", help="Run specs, in YAML.", show_default=False)]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY.PATH=VALUE", help="Change a key of the spec. May be repeated.")
]
Debug = Annotated[bool, typer.Option("--debug", help="Show the traceback of an error.")]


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
    workers: Annotated[
        int | None, typer.Option(min=1, max=256, metavar="N", help="Threads. They never change a figure.")
    ] = None,
    quiet: Annotated[bool, typer.Option("--quiet", "-q", help="Print only warnings and errors.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the figures as JSON.")] = False,
    debug: Debug = False,
) -> None:
    """Value each spec, and write its results."""
    from alm_cli.cli.run import RunCommand

    raise typer.Exit(RunCommand(specs, output, settings or [], workers, quiet, as_json, debug).execute())


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to write it.")], debug: Debug = False
) -> None:
    """Write a commented starter spec with its data, ready to run."""
    from alm_cli.cli.init import write_starter

    raise typer.Exit(guarded(lambda: write_starter(folder), debug).code)


@app.command()
def validate(specs: Specs, settings: Settings = None, debug: Debug = False) -> None:
    """Say how each spec and its inputs are read, and list every problem."""
    from functools import partial

    from alm_cli.cli.validate import describe

    raise typer.Exit(max(guarded(partial(describe, spec, settings or []), debug).code for spec in specs))


@app.command()
def calibrate(
    spec: Annotated[Path, typer.Argument(metavar="SPEC", help="A spec with a calibration section.")],
    settings: Settings = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the estimates and their intervals as JSON.")] = False,
    debug: Debug = False,
) -> None:
    """Estimate model parameters from history, and print a model block."""
    from alm_cli.cli.calibrate import print_calibration

    raise typer.Exit(guarded(lambda: print_calibration(spec, settings or [], as_json), debug).code)


@app.command()
def schema() -> None:
    """Print the JSON Schema of the spec, for editors."""
    import json

    from alm_cli.spec.schema import json_schema

    print(json.dumps(json_schema(), indent=2))


def main() -> None:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    app(prog_name="alm")
