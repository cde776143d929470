"""Putting a folder in place whole. Whatever stops a run, the name leads to the earlier result or to the new one.

A folder is built under a hidden name, its manifest first. Writers take turns, so any hidden folder that one finds was
left by a dead run.
"""

import ctypes
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

from alm_cli.reporting.ownership import remove_result
from alm_cli.reporting.safe_files import (
    HIDDEN_FOLDER,
    LONGEST_HIDDEN_STEM,
    hidden_name,
    rename_patiently,
    turn_to_write,
    write_durably,
)
from alm_cli.reporting.writer import MANIFEST

# Linux's constants for renameat2.
_AT_FDCWD = -100
_RENAME_EXCHANGE = 2


def publish(files: Mapping[str, bytes], folder: Path, check: Callable[[Path], None]) -> None:
    """Puts these files in place as one folder. `check` has the last word on whether what is there may be replaced."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with turn_to_write(folder.parent):
        _clear_leftovers(folder)
        fresh = hidden_name(folder, "new")
        try:
            for name in sorted(files, key=lambda name: name != MANIFEST):
                (fresh / name).parent.mkdir(parents=True, exist_ok=True)
                write_durably(fresh / name, files[name])
            check(folder)
            _put_in_place(fresh, folder)
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(folder)) from error
        finally:
            _clear_leftovers(folder)


def _put_in_place(fresh: Path, folder: Path) -> None:
    """Gives the fresh folder its name. Any earlier result is left under a hidden name, to be cleared."""
    if folder.exists():
        if _exchange(fresh, folder):
            return
        rename_patiently(folder.rename, hidden_name(folder, "old"))
    rename_patiently(fresh.rename, folder)


def _exchange(first: Path, second: Path) -> bool:
    """Swaps two folders in one step where the system can, and says whether it did."""
    renameat2 = getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    if renameat2 is None:
        return False
    status: int = renameat2(_AT_FDCWD, bytes(first), _AT_FDCWD, bytes(second), _RENAME_EXCHANGE)
    return status == 0


def _clear_leftovers(folder: Path) -> None:
    """Removes the hidden folders beside this one. An old result that nothing replaced gets its name back."""
    for path in list(folder.parent.iterdir()):
        leftover = HIDDEN_FOLDER.fullmatch(path.name)
        if not leftover:
            continue
        with suppress(OSError):
            is_of_this_folder = leftover["stem"] == folder.name[:LONGEST_HIDDEN_STEM]
            original = folder if is_of_this_folder else path.with_name(leftover["stem"])
            if path.is_symlink() or not path.is_dir():
                path.unlink()
            elif leftover["stage"] == "old" and not original.exists():
                path.rename(original)
            else:
                remove_result(path)
