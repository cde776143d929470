"""Runs the batches on a Dask cluster. Everything that they need travels with them, so no disk is shared."""

import logging
import pickle
import re
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from functools import cache, lru_cache, partial
from hashlib import sha256
from importlib import metadata, resources
from importlib.resources.abc import Traversable
from threading import Thread
from time import monotonic
from typing import Any

from alm_cli.errors import ClusterError, InputError
from alm_cli.simulation.executors import Executor, Result, Task, Threads, numerical_settings

_ANSWER_SECONDS = 5
_NO_WORKER_SECONDS = 10
_SILENT_SECONDS = 60  # Once connected. A busy scheduler may be slow.
_ADDRESS = re.compile(r"((tcp|tls)://)?([\w.-]+|\[[\da-fA-F:]+\]):(?P<port>\d{1,5})")
_SAME_INSTALLATION = "Install the same alm-cli[cluster] and libraries there as here."


@contextmanager
def executor_for(workers: int | None, scheduler: str | None) -> Iterator[Executor]:
    """This machine's threads or, given an address, a Dask cluster."""
    if scheduler is None:
        yield Threads(workers)
        return
    if workers is not None:
        raise InputError("--workers sets this machine's threads, but --scheduler uses the cluster's. Leave one out.")
    if not (address := _ADDRESS.fullmatch(scheduler)) or not 0 < int(address["port"]) < 2**16:
        raise InputError(
            f'"{scheduler}" is not the address of a scheduler. Write it as tcp://HOST:PORT or tls://HOST:PORT.'
        )
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module=r"distributed(\.|$)")  # Our own messages say what matters.
        cluster = _Cluster(scheduler)
        try:
            cluster.check()
            yield cluster
        finally:
            cluster.close()


class _Cluster:
    def __init__(self, address: str) -> None:
        """Connects, and gives up if the scheduler does not answer soon."""
        try:
            import distributed
        except ImportError as error:
            raise InputError('--scheduler needs Dask. Install alm with its extra:  pip install ".[cluster]"') from error
        for name in "distributed", "tornado":
            logging.getLogger(name).setLevel(logging.CRITICAL)
        self._name = f"the scheduler at {address}"
        try:
            connect = partial(distributed.Client, address, timeout=_ANSWER_SECONDS, set_as_default=False)
            self._client: Any = _within(_ANSWER_SECONDS + 2, connect)
        except Exception as error:
            raise ClusterError(
                f"cannot reach {self._name}: {error.__cause__ or error}. Check the address, that  dask scheduler  is "
                "running there, and any TLS settings; or leave out --scheduler to run on this machine."
            ) from error

    def close(self) -> None:
        with suppress(Exception):
            _within(_ANSWER_SECONDS, self._client.close)

    def check(self) -> None:
        """Other code would give other figures, with nothing to show for it."""
        try:
            _within(_NO_WORKER_SECONDS, partial(self._client.wait_for_workers, 1))
        except TimeoutError as error:
            raise self._no_workers() from error
        with self._asking(self._name):
            answers = {self._name: _within(_SILENT_SECONDS, partial(self._client.run_on_scheduler, _software))}
        with self._asking(f"a worker of {self._name}"):
            workers = _within(_SILENT_SECONDS, partial(self._client.run, _software))
        answers |= {f"the worker at {address}": answer for address, answer in workers.items()}
        for name, theirs in answers.items():
            _refuse_other_software(name, theirs, _software())

    @contextmanager
    def _asking(self, place: str) -> Iterator[None]:
        try:
            yield
        except TimeoutError as error:
            raise ClusterError(f"{place} gave {error}. Restart it, and run again.") from error
        except Exception as error:
            raise ClusterError(f"{place} cannot run this version of alm ({error}). {_SAME_INSTALLATION}") from error

    def __call__(self, work: Callable[[Task], Result], tasks: Sequence[Task]) -> Iterator[Result]:
        import cloudpickle

        # As a task's result, the work goes once to each worker, and is made again if its holders are lost.
        with self._failures():
            sent = self._client.submit(bytes, cloudpickle.dumps(work), pure=False)
            futures = self._client.map(partial(_run, _software()), [sent] * len(tasks), tasks, pure=False)
        futures.reverse()
        while futures:
            with self._failures():
                result = self._result(futures.pop())
            yield result

    def _result(self, future: Any) -> Any:
        staffed = monotonic()
        while True:
            with suppress(TimeoutError):
                return future.result(timeout=1)
            if _within(_SILENT_SECONDS, self._client.nthreads):
                staffed = monotonic()
            elif monotonic() - staffed > _NO_WORKER_SECONDS:
                raise self._no_workers()

    def _no_workers(self) -> ClusterError:
        return ClusterError(
            f"{self._name} has had no workers for {_NO_WORKER_SECONDS} seconds. Start some with  dask worker ADDRESS"
        )

    @contextmanager
    def _failures(self) -> Iterator[None]:
        from distributed import CancelledError, KilledWorker

        try:
            yield
        except KilledWorker as error:
            raise ClusterError(
                f"the workers of {self._name} keep dying on one block. See their logs, and give each more memory."
            ) from error
        except Exception as error:
            if isinstance(error, OSError | CancelledError) or self._client.status != "running":
                raise ClusterError(f"lost {self._name} during the run. Restart it, and run again.") from error
            raise


def _within(seconds: float, call: Callable[[], Result]) -> Result:
    """Dask waits for ever on a peer that keeps the connection open and says nothing."""
    answer = Future[Result]()

    def ask() -> None:
        try:
            answer.set_result(call())
        except Exception as error:  # noqa: BLE001
            answer.set_exception(error)

    asking = Thread(target=ask, daemon=True)
    asking.start()
    asking.join(seconds)
    if not answer.done():
        raise TimeoutError(f"no answer in {seconds:g} seconds")
    return answer.result()


def _run(software: Mapping[str, str], work: bytes, task: object) -> object:
    _refuse_other_software("a worker that joined during the run", _software(), software)
    return _opened(work)(task)


@lru_cache(2)
def _opened(work: bytes) -> Any:
    numerical_settings()  # For the life of the worker.
    return pickle.loads(work)


def _refuse_other_software(place: str, theirs: Mapping[str, str], ours: Mapping[str, str]) -> None:
    if differences := [
        f"{name} {theirs.get(name)} against {ours[name]} here" for name in ours if theirs.get(name) != ours[name]
    ]:
        raise ClusterError(f"{place} has other versions: {'; '.join(differences)}. {_SAME_INSTALLATION}")


@cache
def _software() -> dict[str, str]:
    """alm is known by a digest of its code as well, since two checkouts may share a version number."""
    digest = sha256(b"".join(_code(resources.files("alm_cli")))).hexdigest()[:10]
    own = {"alm": f"{sys.modules['alm_cli'].__version__} (code {digest})", "Python": "{}.{}".format(*sys.version_info)}
    return own | {name: metadata.version(name) for name in ("numpy", "scipy", "distributed")}


def _code(folder: Traversable) -> Iterator[bytes]:
    for entry in sorted(folder.iterdir(), key=lambda entry: entry.name):
        if entry.is_dir():
            yield from _code(entry)
        elif entry.name.endswith(".py"):
            yield entry.read_bytes().replace(b"\r\n", b"\n")
