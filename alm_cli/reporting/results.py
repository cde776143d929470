"""The results of one spec, as the Python API gives them."""

from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pandas import DataFrame


class Results(Mapping[str, "DataFrame"]):
    """pandas tables by name: `results["summary"]`, or `results.summary`."""

    def __init__(
        self, tables: Mapping[str, Any], manifest: dict[str, Any], kept: Callable[[], dict[str, bytes]] = dict
    ) -> None:
        self._tables, self._kept = tables, kept
        self.manifest = manifest

    @property
    def warnings(self) -> list[str]:
        return [*self.manifest["warnings"], *self.manifest.get("altered", ())]

    def __getitem__(self, name: str) -> "DataFrame":
        return self._tables[name].to_pandas()

    def __getattr__(self, name: str) -> "DataFrame":
        if name.startswith("_") or name not in self._tables:
            raise AttributeError(f"these results have no table {name!r}")
        return self[name]

    def __contains__(self, name: object) -> bool:
        return name in self._tables

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)

    def __repr__(self) -> str:
        return f"<results of {self.manifest['name']!r}: {', '.join(self)}>"


def arrow_tables(results: Results) -> Mapping[str, Any]:
    """For our own writers, which need no pandas."""
    return results._tables


def kept_files(results: Results) -> dict[str, bytes]:
    """The spec and its inputs, from which the results can be made again."""
    return results._kept()
