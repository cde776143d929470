"""`alm init`."""

import os
from importlib.resources import files
from pathlib import Path

from alm_cli.cli.terminal import say
from alm_cli.errors import InputError, listing, suggest
from alm_cli.reporting.safe_files import write_whole

SPEC = "spec.yaml"
EXAMPLES = ("annuities", "non-life", "us-life")


def write_starter(folder: Path, example: str | None) -> None:
    """Writes the starter, or one of the examples, into a folder. Nothing is ever overwritten."""
    starter = _starter_files(example)
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder.")
    taken = sorted(name for name in starter if os.path.lexists(folder / name))
    if taken:
        raise InputError(f"{folder} already holds {listing(taken)}, which would be overwritten. Name another folder.")

    folder.mkdir(parents=True, exist_ok=True)
    write_whole({folder / name: content for name, content in starter.items()})
    spec_path = str(folder / SPEC)
    argument = f'"{spec_path}"' if " " in spec_path else spec_path
    say(f"Wrote {listing(sorted(starter))} in {folder}. Next:\n\n  alm run {argument}")


def _starter_files(example: str | None) -> dict[str, bytes]:
    source = files("alm_cli.starter")
    if example is not None:
        if example not in EXAMPLES:
            raise InputError(f'there is no example "{example}". {suggest(example, EXAMPLES)}')
        source = source / example.replace("-", "_")
    return {item.name: item.read_bytes() for item in source.iterdir() if item.name.endswith((".yaml", ".csv"))}
