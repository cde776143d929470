"""Putting a folder in place whole. Whatever stops a run, the name leads to the earlier result or to the new one.

A folder is built under a hidden name, its manifest first. Only files that a folder's own manifest lists, and
litter, are ever deleted. Writers take turns, so any hidden folder that one finds was left by a dead run.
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
from tempfile import TemporaryFile
from time import sleep

MANIFEST = "manifest.json"
WRITER = "alm-cli"
_LEFTOVER = re.compile(r"\.(.*)\.[0-9a-f]{8}\.alm-(new|old)", re.S)
_LITTER = re.compile(r"\.DS_Store|\._.+|Thumbs\.db|ehthumbs\.db|desktop\.ini|\.directory|~\$.+|\.~lock\..+#", re.I)
"""What file managers and spreadsheets leave in a folder that someone has looked at."""
_PAUSES = 0.05, 0.1, 0.2, 0.4, 0.8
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
                _write(fresh / name, files[name])
            check(folder)
            if not (folder.exists() and _exchange(fresh, folder)):
                if folder.exists():
                    patiently(folder.rename, old)
                patiently(fresh.rename, folder)
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(folder)) from error
        finally:
            _clear_leftovers(folder)


def write_whole(files: Mapping[Path, bytes]) -> None:
    """All of the files or none, and never part of one. A device or a pipe is simply written to."""
    drafts, placed = dict[Path, Path](), list[Path]()
    try:
        for path, content in files.items():
            if path.exists() and not path.is_file():
                path.write_bytes(content)
            else:
                drafts[path] = hidden_name(path.resolve(), "draft")
                _write(drafts[path], content)
        for path, draft in drafts.items():
            is_new = not path.exists()
            patiently(draft.replace, path.resolve())
            if is_new:
                placed.append(path)
        placed.clear()
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        for unwanted in *drafts.values(), *placed:
            unwanted.unlink(missing_ok=True)


def _write(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def patiently(rename: Callable[[Path], object], target: Path) -> None:
    """On Windows a rename is refused for as long as a virus scanner or an indexer has one of the files open."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            rename(target)
            return
        sleep(pause)
    rename(target)


def check_writable(folder: Path) -> None:
    """Fails now, and not after the simulation, if nothing can be written in or under this folder."""
    existing = next(path for path in (folder.absolute(), *folder.absolute().parents) if path.exists())
    try:
        with TemporaryFile(dir=existing, prefix=".", buffering=0) as probe:
            probe.write(b"alm")
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(existing)) from error


def protected(folder: Path) -> list[str]:
    """What has had its write permission taken away. An administrator could replace it anyway, but is not meant to."""
    paths = [folder, *(folder / name for name in sorted(_listed(folder)))]
    return [str(path) for path in paths if path.exists() and not path.stat().st_mode & 0o222]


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
                descriptor = os.open(parent, os.O_RDONLY)
                stack.callback(os.close, descriptor)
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
            elif _LITTER.fullmatch(path.name) and path.is_file():
                continue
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
            if path.relative_to(folder).as_posix() in ours - {MANIFEST} or _LITTER.fullmatch(path.name):
                path.unlink()
        with suppress(OSError):
            Path(parent).rmdir()
    (folder / MANIFEST).unlink(missing_ok=True)
    folder.rmdir()
