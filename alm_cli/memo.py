"""The one way in which an object keeps what it has worked out."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

_Result = TypeVar("_Result")


class Memo:
    """Results by key, which last as long as the memo's owner. When it is full it starts again.

    A copy that is sent to another process is empty, since the results are quicker to make than to send.
    """

    def __init__(self, capacity: int = 64) -> None:
        self._capacity = capacity
        self._results: dict[Hashable, Any] = {}

    def get(self, key: Hashable, make: Callable[[], _Result]) -> _Result:
        """The result that was kept under this key, or else a new one."""
        result: _Result | None = self._results.get(key)
        if result is None:
            result = make()
            self.keep(key, result)
        return result

    def keep(self, key: Hashable, result: object) -> None:
        """Stores a result under a key. If the memo is full, all the earlier results are dropped first."""
        if len(self._results) >= self._capacity:
            self._results.clear()
        self._results[key] = result

    def __reduce__(self) -> tuple[type["Memo"], tuple[int]]:
        return Memo, (self._capacity,)
