"""Which files in a folder are ours. Only those that its own manifest lists, and litter, are ever deleted."""

import json
import os
import re
from contextlib import suppress
from pathlib import Path

from alm_cli.reporting.writer import MANIFEST, WRITER

_LITTER = re.compile(r"\.DS_Store|\._.+|Thumbs\.db|ehthumbs\.db|desktop\.ini|\.directory|~\$.+|\.~lock\..+#", re.I)
"""What file managers and spreadsheets leave in a folder that someone has looked at."""
_WRITE_PERMISSIONS = 0o222


def listed_files(folder: Path) -> set[str]:
    """The folder's manifest and the files that it lists, if we wrote it."""
    with suppress(OSError, ValueError, LookupError, TypeError):
        manifest = json.loads((folder / MANIFEST).read_bytes())
        if manifest["writer"] == WRITER:
            return {MANIFEST, *map(str, manifest["files"])}
    return set()


def unlisted_files(folder: Path) -> list[str]:
    """What the folder holds that its manifest does not account for."""
    our_files = listed_files(folder)
    our_subfolders = {parent.as_posix() for name in our_files for parent in Path(name).parents}
    unlisted = []
    to_search = [folder]
    while to_search:
        for path in to_search.pop().iterdir():
            name = path.relative_to(folder).as_posix()
            is_litter = bool(_LITTER.fullmatch(path.name)) and path.is_file()
            is_our_file = name in our_files and path.is_file() and not path.is_symlink()
            if name in our_subfolders and path.is_dir() and not path.is_symlink():
                to_search.append(path)
            elif not (is_our_file or is_litter):
                unlisted.append(name)
    return sorted(unlisted)


def protected_paths(folder: Path) -> list[Path]:
    """What has had its write permission taken away. An administrator could replace it anyway, but is not meant to."""
    paths = [folder, *(folder / name for name in sorted(listed_files(folder)))]
    return [path for path in paths if path.exists() and not path.stat().st_mode & _WRITE_PERMISSIONS]


def remove_result(folder: Path) -> None:
    """Deletes our files, and then the folder. The manifest goes last, so that a removal can be resumed."""
    our_files = listed_files(folder) - {MANIFEST}
    for parent, _subfolders, names in os.walk(folder, topdown=False):
        for name in names:
            path = Path(parent, name)
            if path.relative_to(folder).as_posix() in our_files or _LITTER.fullmatch(name):
                path.unlink()
        with suppress(OSError):
            Path(parent).rmdir()
    (folder / MANIFEST).unlink(missing_ok=True)
    folder.rmdir()
