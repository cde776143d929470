"""Standard output and error that may be closed or full, as under cron, without that ending the work."""

import errno
import io
import logging
import os
import sys
import warnings
from typing import Any, TextIO

_originals: list[TextIO] = []  # Dropping one would close the buffer beneath it.


class _Lenient(io.RawIOBase):
    """A stream that notes a failed write, and sends the rest nowhere."""

    def __init__(self, stream: Any) -> None:
        self._stream = stream
        self.failure: OSError | None = None

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return bool(self._stream.isatty())

    def fileno(self) -> int:
        return int(self._stream.fileno())

    def write(self, data: Any) -> int:
        try:
            self._stream.write(data)
            self._stream.flush()
        except OSError as error:
            self.failure = error
            _send_nowhere(self.fileno())
        return len(data)


def _send_nowhere(descriptor: int) -> None:
    nowhere = os.open(os.devnull, os.O_WRONLY)
    if nowhere != descriptor:
        os.dup2(nowhere, descriptor)
        os.close(nowhere)


def _lenient(stream: TextIO | None, descriptor: int) -> TextIO:
    if stream is None:  # It was closed before we started. Otherwise the next file to be opened would take its number.
        _send_nowhere(descriptor)
        stream = os.fdopen(descriptor, "w", closefd=False)
    _originals.append(stream)
    return io.TextIOWrapper(_Lenient(stream.buffer), stream.encoding, "backslashreplace", write_through=True)  # type: ignore[type-var]


def guard_streams() -> None:
    """Makes standard output and error survive a failed write."""
    sys.stdout = _lenient(sys.stdout, 1)
    sys.stderr = _lenient(sys.stderr, 2)


def silence_libraries() -> None:
    """Stops the libraries' logs and warnings, which are for programmers and would make cron send mail."""
    logging.disable(logging.CRITICAL)
    if not sys.warnoptions:
        warnings.simplefilter("ignore")


def emit(content: str | bytes) -> None:
    """Prints output that is itself the result, such as JSON. Its loss is a failure, unless the reader has left."""
    if isinstance(content, str):
        print(content, flush=True)
    else:
        sys.stdout.buffer.write(content)
    failure = getattr(sys.stdout.buffer, "failure", None)
    if failure and failure.errno not in (errno.EPIPE, errno.EINVAL):  # Windows gives the second for a closed pipe.
        raise OSError(failure.errno, failure.strerror, "standard output")
