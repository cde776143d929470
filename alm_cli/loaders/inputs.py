"""The inputs of one spec, and whatever is built from them, each made once however many runs use it."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path
from threading import Thread
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar, cast

from alm_cli.errors import InputError
from alm_cli.loaders.account import draw_up_account
from alm_cli.loaders.hidden import report_hidden
from alm_cli.loaders.reading import Reading
from alm_cli.loaders.source import Source, path_of
from alm_cli.loaders.unnamed_columns import advising_on_index
from alm_cli.loaders.unused_columns import TableIdentity, UnusedColumns
from alm_cli.spec.nodes import KeyPath, Node
from alm_cli.spec.section import Section
from alm_cli.spec.tables import TableOptions

_Result = TypeVar("_Result")
_Arguments = ParamSpec("_Arguments")


class _Outcome(NamedTuple):
    result: Any
    """What a call returned, or the `InputError` that it raised."""
    readings: list[Reading]
    """The inputs that the call used."""


class InputReader:
    """The cache through which a spec's tables are read and its costly objects are built, and the record of both."""

    def __init__(self) -> None:
        """Starts with nothing read."""
        self.readings: list[Reading] = []
        self.used_readings: list[Reading] = []
        """The readings that have been asked for, directly or through `build_once`, since this list was last cleared."""
        self.warnings: list[str] = []
        """Warnings about the spec itself. Those about a table are in its reading."""
        self._outcomes: dict[Hashable, _Outcome] = {}
        self._cache_keys: dict[int, tuple[object, Hashable]] = {}
        """The key of each section and node, by its id. The part is held too, so that no other can take its id."""
        self._unused_columns: dict[TableIdentity, list[UnusedColumns]] = defaultdict(list)

    def read(
        self,
        table: TableOptions,
        at: KeyPath,
        load: Callable[Concatenate[Source, _Arguments], _Result],
        *arguments: _Arguments.args,
        **keywords: _Arguments.kwargs,
    ) -> _Result:
        """What `load` makes of the table and the arguments.

        Whatever the loader leaves unused is reported after it.
        """
        load_and_account: Callable[..., _Result] = self._load
        return self.build_once(load_and_account, table, path_of(table, at), at, load, *arguments, **keywords)

    def build_once(
        self, make: Callable[_Arguments, _Result], *arguments: _Arguments.args, **keywords: _Arguments.kwargs
    ) -> _Result:
        """The result, or the error, of the first call of `make` with arguments like these."""
        key = make, self._cache_key(arguments), self._cache_key(keywords)
        if key in self._outcomes:
            self.used_readings += self._outcomes[key].readings
        else:
            count_before = len(self.used_readings)
            try:
                made = make(*arguments, **keywords)
                self._outcomes[key] = _Outcome(made, self.used_readings[count_before:])
            except InputError as error:
                self._outcomes[key] = _Outcome(error, [])

        result: _Result | InputError = self._outcomes[key].result
        if isinstance(result, InputError):
            raise result
        return result

    @contextmanager
    def in_currency(self, code: str, at: KeyPath) -> Iterator[None]:
        """Checks the inputs read meanwhile against a foreign currency, and leaves them out of `used_readings`."""
        count_before = len(self.used_readings)
        yield
        for reading in self.used_readings[count_before:]:
            for other in sorted(reading.currencies.keys() - {code}):
                complaint = f"{at}: this is in {code}, but {reading.key} is for {other} ({reading.currencies[other]})."
                if reading.holds_money:
                    raise InputError(f"{complaint} Correct the currency, or choose other rows with where.")
                self.warnings.append(f"{complaint} Check it.")
        del self.used_readings[count_before:]

    def _load(
        self,
        table: TableOptions,
        _path: Path | None,
        at: KeyPath,
        load: Callable[..., _Result],
        *arguments: object,
        **keywords: object,
    ) -> _Result:
        """Reads one input and accounts for it. The path is an argument only so that it is part of the cache's key."""
        source = Source(table, at)
        hashing = Thread(target=_record_digest, args=[source.reading], daemon=True)
        hashing.start()

        with advising_on_index(source):
            result = load(source, *arguments, **keywords)
        report_hidden(
            source, lambda changed: load(changed, *arguments, **keywords), self._earlier_warnings(source.reading)
        )
        self._compare_unused_columns(draw_up_account(source))

        hashing.join()
        self.readings.append(source.reading)
        self.used_readings.append(source.reading)
        return result

    def _earlier_warnings(self, reading: Reading) -> list[str]:
        """The warnings from earlier readings of the same file under the same key."""
        earlier = [other for other in self.readings if other.key == reading.key and other.path == reading.path]
        return [warning for other in earlier for warning in other.warnings]

    def _compare_unused_columns(self, tables: list[UnusedColumns]) -> None:
        """A column is unused only if every reading of its table in the run leaves it."""
        in_files = [table for table in tables if table.reading.path]
        for new in in_files:
            for old in self._unused_columns[new.identity]:
                is_same_run = old.at.root is new.at.root
                if is_same_run:
                    old.allow_for(new)
                if is_same_run or old.reading in self.used_readings:
                    new.allow_for(old)
        for new in in_files:
            self._unused_columns[new.identity].append(new)

    def _cache_key(self, argument: Any) -> Hashable:
        """Sections of the spec are alike if they say the same, and places in it if their paths start alike."""
        if isinstance(argument, dict):
            return tuple(map(self._cache_key, argument.items()))
        if isinstance(argument, list | tuple):
            return tuple(map(self._cache_key, argument))
        if not isinstance(argument, Section | KeyPath):
            return cast(Hashable, argument)

        part = argument.node if isinstance(argument, KeyPath) else argument
        if id(part) not in self._cache_keys:
            key = _base_folders(part) if isinstance(part, Node) else (type(part), part.model_dump_json())
            self._cache_keys[id(part)] = part, key
        return self._cache_keys[id(part)][1]


def _record_digest(reading: Reading) -> None:
    """Rows that are listed in the spec need no digest, and a table from Python has one already."""
    if reading.path and not reading.sha256:
        reading.sha256 = sha256(reading.content).hexdigest()


def _base_folders(node: Node) -> frozenset[Path]:
    """The folders that any paths under this node are relative to."""
    if isinstance(node.value, dict | list):
        return frozenset().union(*map(_base_folders, node.children))
    return frozenset([node.origin.folder])
