"""Writing files so that a crash, a full disk or another writer never leaves part of one."""

import os
import re
import secrets
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryFile
from time import sleep

LONGEST_HIDDEN_STEM = 60
HIDDEN_FOLDER = re.compile(r"\.(?P<stem>.*)\.[0-9a-f]{8}\.alm-(?P<stage>new|old)", re.S)
"""Matches the `hidden_name` of a folder that is being built or replaced."""
_PAUSES_IN_SECONDS = (0.05, 0.1, 0.2, 0.4, 0.8)


def hidden_name(path: Path, stage: str) -> Path:
    """A name beside the path that nothing else has, for a stage of its life: draft, new or old."""
    return path.with_name(f".{path.name[:LONGEST_HIDDEN_STEM]}.{secrets.token_hex(4)}.alm-{stage}")


def write_durably(path: Path, content: bytes) -> None:
    """Writes a file, and waits until it is on the disk."""
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def write_whole(files: Mapping[Path, bytes]) -> None:
    """Writes all of the files or none, and never part of one. A device or a pipe is simply written to."""
    drafts: dict[Path, Path] = {}
    to_undo: list[Path] = []
    try:
        for path, content in files.items():
            if path.exists() and not path.is_file():
                path.write_bytes(content)
            else:
                drafts[path] = hidden_name(path.resolve(), "draft")
                write_durably(drafts[path], content)
        for path, draft in drafts.items():
            is_new = not path.exists()
            rename_patiently(draft.replace, path.resolve())
            if is_new:
                to_undo.append(path)
        to_undo.clear()
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        for unwanted in *drafts.values(), *to_undo:
            unwanted.unlink(missing_ok=True)


def rename_patiently(rename: Callable[[Path], object], target: Path) -> None:
    """Tries a rename several times, since Windows refuses it while a virus scanner or an indexer has a file open."""
    for pause in _PAUSES_IN_SECONDS:
        with suppress(PermissionError):
            rename(target)
            return
        sleep(pause)
    rename(target)


def check_writable(folder: Path) -> None:
    """Fails now, and not after the simulation, if nothing can be written in or under this folder."""
    absolute = folder.absolute()
    existing = next(path for path in (absolute, *absolute.parents) if path.exists())
    try:
        with TemporaryFile(dir=existing, prefix=".", buffering=0) as probe:
            probe.write(b"alm")
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(existing)) from error


@contextmanager
def turn_to_write(parent: Path) -> Iterator[None]:
    """Waits for other writers under one folder, and keeps them out."""
    with ExitStack() as stack:
        if not _lock_folder_itself(parent, stack):
            from filelock import FileLock

            stack.enter_context(FileLock(parent / ".alm.lock"))
        yield


def _lock_folder_itself(folder: Path, stack: ExitStack) -> bool:
    """Locks the folder where the system allows, so that no lock file stays behind. Says whether it could."""
    if sys.platform == "win32":
        return False
    import fcntl

    try:
        descriptor = os.open(folder, os.O_RDONLY)
        stack.callback(os.close, descriptor)
        fcntl.flock(descriptor, fcntl.LOCK_EX)
    except OSError:
        return False
    return True
