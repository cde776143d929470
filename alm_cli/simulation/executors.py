"""What runs the batches: by default, this machine's threads."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import cache
from queue import SimpleQueue
from threading import Thread
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np

_MOST_DEFAULT_WORKERS = 8  # Each worker holds a batch in memory.
_LARGE_ARRAY_BYTES = 31 * 2**20
Task = TypeVar("Task")
Result = TypeVar("Result")


class Executor(Protocol):
    """Something that does the same work for each of many tasks, on threads or on a cluster."""

    def __call__(self, work: Callable[[Task], Result], tasks: Sequence[Task]) -> Iterator[Result]:
        """The results, in the order of the tasks."""


@dataclass(frozen=True)
class Threads:
    """The executor that uses this machine's threads."""

    count: int | None = None
    """The number of threads. By default there is one for each core, up to a limit that saves memory."""

    def __call__(self, work: Callable[[Task], Result], tasks: Sequence[Task]) -> Iterator[Result]:
        with numerical_settings():
            yield from on_threads(work, tasks, self.count or default_workers())


def default_workers() -> int:
    """The number of cores that this process may use, up to a limit that saves memory."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_DEFAULT_WORKERS)


class _Outcome(NamedTuple):
    """One task's result, or the error that it raised."""

    task_number: int
    result: Any = None
    error: BaseException | None = None


def on_threads(work: Callable[[Task], Result], tasks: Sequence[Task], count: int) -> Iterator[Result]:
    """The results of the work on `count` threads, in the order of the tasks.

    Ctrl-C or SIGTERM can leave one of ThreadPoolExecutor's locks held, and it then waits for ever. This queue has no
    lock that Python code could leave held.
    """
    waiting_tasks = deque(enumerate(tasks))
    outcomes: SimpleQueue[_Outcome] = SimpleQueue()

    def work_through_tasks() -> None:
        """Takes tasks until none are waiting."""
        while True:
            try:
                number, task = waiting_tasks.popleft()
            except IndexError:
                return
            try:
                outcomes.put(_Outcome(number, result=work(task)))
            except BaseException as error:  # noqa: BLE001 - It is raised again below.
                outcomes.put(_Outcome(number, error=error))

    threads: list[Thread] = []
    finished: dict[int, _Outcome] = {}
    try:
        for _ in range(min(count, len(tasks))):
            thread = Thread(target=work_through_tasks, daemon=True)
            thread.start()
            threads.append(thread)

        for number in range(len(tasks)):
            while number not in finished:
                outcome = outcomes.get()
                finished[outcome.task_number] = outcome
            outcome = finished.pop(number)
            if outcome.error is not None:
                raise outcome.error
            yield outcome.result
    finally:
        waiting_tasks.clear()
        for thread in threads:
            thread.join()


def numerical_settings() -> AbstractContextManager[object]:
    """Keeps matrix products to one thread: more would compete with the workers, and could change the last digits.

    The limit starts at the call. It ends on leaving the context, if the result is used as one.
    """
    # Once it has freed an array this large, glibc keeps smaller ones' memory for the next batch. Fresh pages are slow.
    np.empty(_LARGE_ARRAY_BYTES, np.uint8)
    limit: AbstractContextManager[object] = _thread_pools().limit(limits=1, user_api="blas")
    return limit


@contextmanager
def same_digits() -> Iterator[None]:
    """Holds the numerical settings over a whole stage, as a decorator or a context.

    BLAS splits a long sum among its threads, so the last digits of any figure would follow the number of cores.
    """
    with numerical_settings():
        yield


@cache
def _thread_pools() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
