"""Runs the batches on a Dask cluster. Everything that they need travels with them, so no disk is shared."""

import logging
import pickle
import re
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from functools import lru_cache, partial
from threading import Thread
from time import monotonic
from typing import Any

from alm_cli.errors import ClusterError, InputError
from alm_cli.simulation.executors import Executor, Result, Task, Threads, numerical_settings
from alm_cli.simulation.software import SAME_INSTALLATION, refuse_other_software, software_versions

_ANSWER_SECONDS = 5
_NO_WORKER_SECONDS = 10
_SILENT_SECONDS = 60  # Once connected. A busy scheduler may be slow.
_ADDRESS = re.compile(r"((tcp|tls)://)?([\w.-]+|\[[\da-fA-F:]+\]):(?P<port>\d{1,5})")
_PORTS = range(1, 2**16)


@contextmanager
def executor_for(workers: int | None, scheduler: str | None) -> Iterator[Executor]:
    """The executor for a run: this machine's threads or, given a scheduler's address, a Dask cluster."""
    if scheduler is None:
        yield Threads(workers)
        return
    if workers is not None:
        raise InputError("--workers sets this machine's threads, but --scheduler uses the cluster's. Leave one out.")
    address = _ADDRESS.fullmatch(scheduler)
    if not address or int(address["port"]) not in _PORTS:
        raise InputError(
            f'"{scheduler}" is not the address of a scheduler. Write it as tcp://HOST:PORT or tls://HOST:PORT.'
        )

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module=r"distributed(\.|$)")  # Our own messages say what matters.
        cluster = _Cluster(scheduler)
        try:
            cluster.check_software()
            yield cluster
        finally:
            cluster.close()


class _Cluster:
    """The executor that uses a Dask cluster. Whatever goes wrong with the cluster becomes a `ClusterError`."""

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
            self._client: Any = _call_within(_ANSWER_SECONDS + 2, connect)
        except Exception as error:
            raise ClusterError(
                f"cannot reach {self._name}: {error.__cause__ or error}. Check the address, that  dask scheduler  is "
                "running there, and any TLS settings; or leave out --scheduler to run on this machine."
            ) from error

    def close(self) -> None:
        with suppress(Exception):
            _call_within(_ANSWER_SECONDS, self._client.close)

    def check_software(self) -> None:
        """Waits for a worker, and refuses the cluster unless its scheduler and workers all have our software."""
        try:
            _call_within(_NO_WORKER_SECONDS, partial(self._client.wait_for_workers, 1))
        except TimeoutError as error:
            raise self._no_workers_error() from error

        with _explaining_failed_check(self._name):
            on_scheduler = _call_within(_SILENT_SECONDS, partial(self._client.run_on_scheduler, software_versions))
        with _explaining_failed_check(f"a worker of {self._name}"):
            on_workers = _call_within(_SILENT_SECONDS, partial(self._client.run, software_versions))

        refuse_other_software(self._name, theirs=on_scheduler, ours=software_versions())
        for address, on_worker in on_workers.items():
            refuse_other_software(f"the worker at {address}", theirs=on_worker, ours=software_versions())

    def __call__(self, work: Callable[[Task], Result], tasks: Sequence[Task]) -> Iterator[Result]:
        """The results, in the order of the tasks. Each is released by the cluster once it has been fetched."""
        import cloudpickle

        # As a task's result, the work goes once to each worker, and is made again if its holders are lost.
        with self._explaining_failed_run():
            pickled_work = self._client.submit(bytes, cloudpickle.dumps(work), pure=False)
            run_task = partial(_run_on_worker, software_versions())
            futures = self._client.map(run_task, [pickled_work] * len(tasks), tasks, pure=False)

        futures.reverse()
        while futures:
            with self._explaining_failed_run():
                result = self._wait_for(futures.pop())
            yield result

    def _wait_for(self, future: Any) -> Any:
        """A task's result, however long it takes, so long as the cluster keeps some workers."""
        last_had_workers = monotonic()
        while True:
            with suppress(TimeoutError):
                return future.result(timeout=1)
            threads_by_worker = _call_within(_SILENT_SECONDS, self._client.nthreads)
            if threads_by_worker:
                last_had_workers = monotonic()
            elif monotonic() - last_had_workers > _NO_WORKER_SECONDS:
                raise self._no_workers_error()

    def _no_workers_error(self) -> ClusterError:
        return ClusterError(
            f"{self._name} has had no workers for {_NO_WORKER_SECONDS} seconds. Start some with  dask worker ADDRESS"
        )

    @contextmanager
    def _explaining_failed_run(self) -> Iterator[None]:
        """Turns the loss of workers or of the scheduler into a `ClusterError`. The work's own errors pass through."""
        from distributed import CancelledError, KilledWorker

        try:
            yield
        except KilledWorker as error:
            raise ClusterError(
                f"the workers of {self._name} keep dying on one batch. See their logs, and give each more memory."
            ) from error
        except Exception as error:
            if isinstance(error, OSError | CancelledError) or self._client.status != "running":
                raise ClusterError(f"lost {self._name} during the run. Restart it, and run again.") from error
            raise


@contextmanager
def _explaining_failed_check(machine: str) -> Iterator[None]:
    """Turns a machine's failure to give its versions into a `ClusterError`."""
    try:
        yield
    except TimeoutError as error:
        raise ClusterError(f"{machine} gave {error}. Restart it, and run again.") from error
    except Exception as error:
        raise ClusterError(f"{machine} cannot run this version of alm ({error}). {SAME_INSTALLATION}") from error


def _call_within(seconds: float, call: Callable[[], Result]) -> Result:
    """The result of a call, or a `TimeoutError` if it takes longer than this.

    Dask itself waits for ever on a peer that keeps the connection open and says nothing.
    """
    answer = Future[Result]()

    def ask() -> None:
        try:
            answer.set_result(call())
        except Exception as error:  # noqa: BLE001
            answer.set_exception(error)

    thread = Thread(target=ask, daemon=True)
    thread.start()
    thread.join(seconds)
    if not answer.done():
        raise TimeoutError(f"no answer in {seconds:g} seconds")
    return answer.result()


def _run_on_worker(client_versions: Mapping[str, str], pickled_work: bytes, task: object) -> object:
    refuse_other_software("a worker that joined during the run", theirs=software_versions(), ours=client_versions)
    work = _unpickle_work(pickled_work)
    return work(task)


@lru_cache(2)
def _unpickle_work(pickled_work: bytes) -> Any:
    numerical_settings()  # For the life of the worker.
    return pickle.loads(pickled_work)
