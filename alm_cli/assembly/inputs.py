"""The inputs of one spec, each read once however many runs use it."""

from collections.abc import Callable, Hashable
from hashlib import sha256
from threading import Thread
from typing import Any, TypeVar

from alm_cli.errors import InputError
from alm_cli.loaders.table.source import Reading, Source, path_of
from alm_cli.spec.document import At
from alm_cli.spec.tables import Table

_Result = TypeVar("_Result")


class Inputs:
    def __init__(self) -> None:
        self.readings: list[Reading] = []
        self._results: dict[Hashable, Any] = {}

    def once(self, key: Hashable, make: Callable[[], _Result]) -> _Result:
        """The result, or the error, of the first call with this key."""
        if key not in self._results:
            try:
                self._results[key] = make()
            except InputError as error:
                self._results[key] = error
        if isinstance(self._results[key], InputError):
            raise self._results[key]
        result: _Result = self._results[key]
        return result

    def read(self, table: Table, at: At, load: Callable[[Source], _Result], *context: Hashable) -> _Result:
        """`context` is whatever else `load` depends on."""

        def make() -> _Result:
            source, digest = Source(table, at), sha256()
            (beside := Thread(target=digest.update, args=[source.content], daemon=True)).start()
            result = load(source)
            beside.join()
            source.reading.sha256 = digest.hexdigest() if table.file else None
            self.readings.append(source.reading)
            return result

        return self.once((identity(table, at), *context), make)


def identity(table: Table, at: At) -> Hashable:
    return type(table), table.model_dump_json(), path_of(table, at)
