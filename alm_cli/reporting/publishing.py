"""Putting a folder in place whole. Whatever stops a run, the name leads to the earlier result or to the new one.

A folder is built under a hidden name, its manifest first. Only files that a folder's own manifest lists are ever
deleted. Writers take turns, so any hidden folder that one finds was left by a run that died.
"""

import ctypes
import json
import os
import re
import secrets
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

MANIFEST = "manifest.json"
WRITER = "alm-cli"
_LEFTOVER = re.compile(r"\.(.*)\.[0-9a-f]{8}\.alm-(new|old)", re.S)
_HERE, _EXCHANGE = -100, 2  # Linux's AT_FDCWD and RENAME_EXCHANGE.


def publish(files: Mapping[str, bytes], folder: Path, check: Callable[[Path], None]) -> None:
    """`check` has the last word on whether what is there may be replaced."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with turn_to_write(folder.parent):
        _clear_leftovers(folder)
        fresh, old = hidden_name(folder, "new"), hidden_name(folder, "old")
        try:
            for name in sorted(files, key=lambda name: name != MANIFEST):
                (fresh / name).parent.mkdir(parents=True, exist_ok=True)
                with (fresh / name).open("wb") as file:
                    file.write(files[name])
                    file.flush()
                    os.fsync(file.fileno())
            check(folder)
            if not (folder.exists() and _exchange(fresh, folder)):
                if folder.exists():
                    folder.rename(old)
                fresh.rename(folder)
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(folder)) from error
        finally:
            _clear_leftovers(folder)


def hidden_name(path: Path, age: str) -> Path:
    return path.with_name(f".{path.name[:60]}.{secrets.token_hex(4)}.alm-{age}")


@contextmanager
def turn_to_write(parent: Path) -> Iterator[None]:
    """The folder itself is locked where the system allows, so that no lock file stays behind."""
    with ExitStack() as stack:
        locked = False
        if sys.platform != "win32":
            import fcntl

            with suppress(OSError):
                stack.callback(os.close, descriptor := os.open(parent, os.O_RDONLY))
                fcntl.flock(descriptor, fcntl.LOCK_EX)
                locked = True
        if not locked:
            from filelock import FileLock

            stack.enter_context(FileLock(parent / ".alm.lock"))
        yield


def strangers(folder: Path) -> list[str]:
    """What the folder holds that its manifest does not account for."""
    ours = _listed(folder)
    holders = {parent.as_posix() for name in ours for parent in Path(name).parents}
    found, waiting = [], [folder]
    while waiting:
        for path in waiting.pop().iterdir():
            name = path.relative_to(folder).as_posix()
            if name in holders and path.is_dir() and not path.is_symlink():
                waiting.append(path)
            elif name not in ours or path.is_symlink() or not path.is_file():
                found.append(name)
    return sorted(found)


def _listed(folder: Path) -> set[str]:
    with suppress(OSError, ValueError, LookupError, TypeError):
        manifest = json.loads((folder / MANIFEST).read_bytes())
        if manifest["writer"] == WRITER:
            return {MANIFEST, *map(str, manifest["files"])}
    return set()


def _exchange(first: Path, second: Path) -> bool:
    """Swaps two folders in one step, where the system can."""
    swap = getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    return swap is not None and not swap(_HERE, bytes(first), _HERE, bytes(second), _EXCHANGE)


def _clear_leftovers(folder: Path) -> None:
    for path in list(folder.parent.iterdir()):
        if not (found := _LEFTOVER.fullmatch(path.name)):
            continue
        with suppress(OSError):
            original = folder if found[1] == folder.name[:60] else path.with_name(found[1])
            if path.is_symlink() or not path.is_dir():
                path.unlink()
            elif found[2] == "old" and not original.exists():
                path.rename(original)
            else:
                _remove(path)


def _remove(folder: Path) -> None:
    ours = _listed(folder)
    for parent, _, names in os.walk(folder, topdown=False):
        for path in (Path(parent, name) for name in names):
            if path.relative_to(folder).as_posix() in ours - {MANIFEST}:
                path.unlink()
        with suppress(OSError):
            Path(parent).rmdir()
    (folder / MANIFEST).unlink(missing_ok=True)
    folder.rmdir()
