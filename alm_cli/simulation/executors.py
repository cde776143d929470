"""Who runs the batches. By default, threads."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import cache
from queue import SimpleQueue
from threading import Thread
from typing import Any, Protocol, TypeVar

import numpy as np

_MOST_DEFAULT_WORKERS = 8  # Each worker holds a batch in memory.
Task = TypeVar("Task")
Result = TypeVar("Result")


class Executor(Protocol):
    def __call__(self, work: Callable[[Task], Result], tasks: Sequence[Task]) -> Iterator[Result]:
        """The results, in the order of the tasks."""


@dataclass(frozen=True)
class Threads:
    count: int | None = None
    """By default, one for each core."""

    def __call__(self, work: Callable[[Task], Result], tasks: Sequence[Task]) -> Iterator[Result]:
        with numerical_settings():
            yield from on_threads(work, tasks, self.count or default_workers())


def default_workers() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_DEFAULT_WORKERS)


def on_threads(work: Callable[[Task], Result], tasks: Sequence[Task], count: int) -> Iterator[Result]:
    """The results, in the order of the tasks.

    Ctrl-C or SIGTERM can leave one of ThreadPoolExecutor's locks held, and it then waits for ever. This queue has no
    lock that Python code could leave held.
    """
    waiting, answers = deque(enumerate(tasks)), SimpleQueue[tuple[int, Any, BaseException | None]]()

    def serve() -> None:
        while True:
            try:
                number, task = waiting.popleft()
            except IndexError:
                return
            try:
                answers.put((number, work(task), None))
            except BaseException as error:  # noqa: BLE001 - It is raised again below.
                answers.put((number, None, error))

    started, early = list[Thread](), dict[int, tuple[Result, BaseException | None]]()
    try:
        for _ in range(min(count, len(tasks))):
            thread = Thread(target=serve, daemon=True)
            (thread).start()
            started.append(thread)
        for turn in range(len(tasks)):
            while turn not in early:
                number, result, failure = answers.get()
                early[number] = result, failure
            result, failure = early.pop(turn)
            if failure is not None:
                raise failure
            yield result
    finally:
        waiting.clear()
        for thread in started:
            thread.join()


def numerical_settings() -> AbstractContextManager[object]:
    """Matrix products keep to one thread: more would compete with the workers, and could change the last digits."""
    # Once it has freed an array this large, glibc keeps smaller ones' memory for the next batch. Fresh pages are slow.
    np.empty(31 * 2**20, np.uint8)
    limit: AbstractContextManager[object] = _libraries().limit(limits=1, user_api="blas")
    return limit


@contextmanager
def same_digits() -> Iterator[None]:
    """Holds the numerical settings over a whole stage, as a decorator or a context.

    BLAS splits a long sum among its threads, so the last digits of any figure would follow the number of cores.
    """
    with numerical_settings():
        yield


@cache
def _libraries() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
