"""`alm init`."""

from importlib.resources import files
from pathlib import Path

from alm_cli.cli.terminal import say
from alm_cli.errors import InputError, listing, suggest
from alm_cli.reporting.publishing import write_whole

SPEC = "spec.yaml"
EXAMPLES = ("annuities", "non-life", "us-life")


def write_starter(folder: Path, example: str | None) -> None:
    if example is not None and example not in EXAMPLES:
        raise InputError(f'there is no example "{example}". {suggest(example, EXAMPLES)}')
    source = files("alm_cli.starter") / example.replace("-", "_") if example else files("alm_cli.starter")
    starter = {item.name: item for item in source.iterdir() if item.name.endswith((".yaml", ".csv"))}
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder.")
    if taken := sorted(name for name in starter if (folder / name).exists() or (folder / name).is_symlink()):
        raise InputError(f"{folder} already holds {listing(taken)}, which would be overwritten. Name another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    write_whole({folder / name: item.read_bytes() for name, item in starter.items()})
    path = str(folder / SPEC)
    quoted = f'"{path}"' if " " in path else path
    say(f"Wrote {listing(sorted(starter))} in {folder}. Next:\n\n  alm run {quoted}")
