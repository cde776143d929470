"""The pointer `latest`, which stands beside a spec's dated result folders and leads to the newest."""

import os
import re
from pathlib import Path

from alm_cli.reporting.safe_files import hidden_name, rename_patiently, turn_to_write

LATEST = "latest"
_TIME_STAMP = re.compile(rb"\d{8}T\d{6}\.\d+Z")


def point_latest_at(folder: Path) -> None:
    """Leads `latest` to a dated folder, unless it leads to a newer one or something of the user's has that name."""
    latest = folder.with_name(LATEST)
    with turn_to_write(folder.parent):
        if os.path.lexists(latest):
            target = _target_of(latest)
            if not target or target >= folder.name:
                return

        pointer = hidden_name(latest, "new")
        try:
            pointer.symlink_to(folder.name, target_is_directory=True)
        except OSError:  # Windows allows links only to some users. A file that names the folder serves instead.
            pointer.write_text(folder.name, encoding="utf-8")
        try:
            pointer.replace(latest)
        except OSError:  # Windows cannot replace a link to a folder in place.
            latest.unlink(missing_ok=True)
            rename_patiently(pointer.replace, latest)


def resolve_latest(location: str | os.PathLike[str]) -> Path:
    """The dated folder that a pointer of ours leads to. Any other path is left as it is."""
    path = Path(location)
    target = _target_of(path) if path.name == LATEST else ""
    return path.with_name(target) if target else path


def _target_of(latest: Path) -> str:
    """The name of the dated folder that a link or a file names, or nothing if it is no pointer of ours."""
    if latest.is_symlink():
        name = bytes(latest.readlink())
    elif latest.is_file():
        name = latest.read_bytes()
    else:
        return ""
    return name.decode() if _TIME_STAMP.fullmatch(name) else ""
