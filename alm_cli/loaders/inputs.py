"""The inputs of one spec, and whatever is built from them, each made once however many runs use it."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path
from threading import Thread
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from alm_cli.errors import InputError
from alm_cli.loaders.account import draw_up_account
from alm_cli.loaders.hidden import report_hidden
from alm_cli.loaders.reading import Reading
from alm_cli.loaders.source import Source, path_of
from alm_cli.loaders.unnamed_columns import advising_on_index
from alm_cli.loaders.unused_columns import UnusedColumns
from alm_cli.spec.document import At, Node
from alm_cli.spec.fields import Section
from alm_cli.spec.tables import Table

_Result = TypeVar("_Result")
_Arguments = ParamSpec("_Arguments")


class Inputs:
    def __init__(self) -> None:
        self.readings: list[Reading] = []
        self.used: list[Reading] = []
        """Those that have been asked for, at first or second hand, since this list was last cleared."""
        self.warnings: list[str] = []
        """About the spec itself. Those about a table are in its reading."""
        self._results: dict[Hashable, tuple[Any, list[Reading]]] = {}
        self._keys: dict[int, tuple[object, Hashable]] = {}
        self._unused: dict[tuple[object, ...], list[UnusedColumns]] = defaultdict(list)
        """By the table's place in its file."""

    def read(
        self,
        table: Table,
        at: At,
        load: Callable[Concatenate[Source, _Arguments], _Result],
        *arguments: _Arguments.args,
        **_: _Arguments.kwargs,
    ) -> _Result:
        """What `load` makes of the table and the arguments. The reader's account is drawn up after it."""
        return self.shared(self._load, table, path_of(table, at), at, load, *arguments)

    def shared(
        self, make: Callable[_Arguments, _Result], *arguments: _Arguments.args, **_: _Arguments.kwargs
    ) -> _Result:
        """The result, or the error, of the first call of `make` with arguments like these."""
        key = make, self._key(arguments)
        if key in self._results:
            self.used += self._results[key][1]
        else:
            start = len(self.used)
            try:
                self._results[key] = make(*arguments, **_), self.used[start:]
            except InputError as error:
                self._results[key] = error, []
        result: _Result | InputError = self._results[key][0]
        if isinstance(result, InputError):
            raise result
        return result

    @contextmanager
    def in_currency(self, code: str, at: At) -> Iterator[None]:
        """For inputs in another currency than the spec's. They are checked against it, and left out of `used`."""
        start = len(self.used)
        yield
        for reading in self.used[start:]:
            for other in sorted(reading.currencies.keys() - {code}):
                complaint = f"{at}: this is in {code}, but {reading.key} is for {other} ({reading.currencies[other]})."
                if reading.holds_money:
                    raise InputError(f"{complaint} Correct the currency, or choose other rows with where.")
                self.warnings.append(f"{complaint} Check it.")
        del self.used[start:]

    def _load(self, table: Table, _: Path | None, at: At, load: Callable[..., _Result], *arguments: object) -> _Result:
        source, digest = Source(table, at), sha256()
        needs_digest = source.reading.path is not None and source.reading.sha256 is None
        hashing = Thread(target=digest.update, args=[source.content if needs_digest else b""], daemon=True)
        hashing.start()
        with advising_on_index(source):
            result = load(source, *arguments)
        earlier = [r for r in self.readings if (r.key, r.path) == (source.reading.key, source.reading.path)]
        report_hidden(source, lambda other: load(other, *arguments), [w for r in earlier for w in r.warnings])
        self._compare_unused(draw_up_account(source))
        hashing.join()
        if needs_digest:
            source.reading.sha256 = digest.hexdigest()
        self.readings.append(source.reading)
        self.used.append(source.reading)
        return result

    def _compare_unused(self, tables: list[UnusedColumns]) -> None:
        """A column is unused only if every reading of its table in the run leaves it."""
        in_files = [table for table in tables if table.reading.path]
        for new in in_files:
            for old in self._unused[new.place]:
                if old.at.root is new.at.root:
                    old.allow_for(new)
                if old.at.root is new.at.root or old.reading in self.used:
                    new.allow_for(old)
        for new in in_files:
            self._unused[new.place].append(new)

    def _key(self, argument: Any) -> Hashable:
        """Sections of the spec are alike if they say the same, and places in it if their paths start alike."""
        if isinstance(argument, list | tuple | dict):
            return tuple(map(self._key, argument.items() if isinstance(argument, dict) else argument))
        if not isinstance(argument, Section | At):
            return cast(Hashable, argument)
        part = argument.node if isinstance(argument, At) else argument
        if id(part) not in self._keys:  # The part is kept, so that no other can take its id.
            key = _folders(part) if isinstance(part, Node) else (type(part), part.model_dump_json())
            self._keys[id(part)] = part, key
        return self._keys[id(part)][1]


def _folders(node: Node) -> frozenset[Path]:
    """Those that any paths under this node are relative to."""
    if isinstance(node.value, dict | list):
        inside = node.value.values() if isinstance(node.value, dict) else node.value
        return frozenset().union(*map(_folders, inside))
    return frozenset([node.origin.folder])
