"""The inputs of one spec, each read once however many runs use it."""

from collections.abc import Callable, Hashable
from hashlib import sha256
from threading import Thread
from typing import Any, TypeVar

from alm_cli.errors import InputError
from alm_cli.loaders.table.account import draw_up_account
from alm_cli.loaders.table.reading import Reading
from alm_cli.loaders.table.source import Source, path_of
from alm_cli.spec.document import At
from alm_cli.spec.tables import Table

_Result = TypeVar("_Result")


class Inputs:
    def __init__(self) -> None:
        self.readings: list[Reading] = []
        self.used: list[Reading] = []
        """Those that have been asked for, at first or second hand, since this list was last cleared."""
        self._results: dict[Hashable, tuple[Any, list[Reading]]] = {}

    def once(self, key: Hashable, make: Callable[[], _Result]) -> _Result:
        """The result, or the error, of the first call with this key."""
        if key in self._results:
            self.used += self._results[key][1]
        else:
            start = len(self.used)
            try:
                self._results[key] = make(), self.used[start:]
            except InputError as error:
                self._results[key] = error, []
        result: _Result | InputError = self._results[key][0]
        if isinstance(result, InputError):
            raise result
        return result

    def read(self, table: Table, at: At, load: Callable[[Source], _Result], *context: Hashable) -> _Result:
        """`context` is whatever else `load` depends on."""

        def make() -> _Result:
            source, digest = Source(table, at), sha256()
            (beside := Thread(target=digest.update, args=[source.content], daemon=True)).start()
            result = load(source)
            draw_up_account(source)
            beside.join()
            source.reading.sha256 = digest.hexdigest() if table.file else None
            self.readings.append(source.reading)
            self.used.append(source.reading)
            return result

        return self.once((identity(table, at), *context), make)


def identity(table: Table, at: At) -> Hashable:
    return type(table), table.model_dump_json(), path_of(table, at)
