"""Who runs the blocks. By default, threads."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cache
from typing import Any, Protocol, TypeVar

import numpy as np

_MOST_DEFAULT_WORKERS = 8  # Each worker holds a block in memory.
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
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        with numerical_settings():
            pool = ThreadPoolExecutor(self.count or min(cores, _MOST_DEFAULT_WORKERS))
            try:
                yield from pool.map(work, tasks)
            finally:
                pool.shutdown(cancel_futures=True)


def numerical_settings() -> AbstractContextManager[object]:
    """Matrix products keep to one thread: more would compete with the workers, and could change the last digits."""
    # Once it has freed an array this large, glibc keeps smaller ones' memory for the next block. Fresh pages are slow.
    np.empty(31 * 2**20, np.uint8)
    limit: AbstractContextManager[object] = _libraries().limit(limits=1, user_api="blas")
    return limit


@cache
def _libraries() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
