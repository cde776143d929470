"""A spec for any date, and a spec as a result folder keeps it."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml

from alm_cli.errors import InputError
from alm_cli.spec.document import Node, WrittenNumber, scalar
from alm_cli.spec.fields import read_date
from alm_cli.spec.packed_table import PackedTable

KEPT_SPEC = "spec.yaml"
_PLACEHOLDER = re.compile(r"\{(?:valuation_)?date(?::([^{}]*))?\}")
_NEVER_PATHS = {"name", "currency", "sheet", "rows", "columns", "where", "exclude", "ignore", "values", "header"}


def with_date(text: str, date: object, place: str) -> str:
    """`{date}` becomes the valuation date, and `{date:%Y%m%d}` that date in a format."""
    if not _PLACEHOLDER.search(text):
        return text
    try:
        day = read_date(date)
    except ValueError:
        raise InputError(
            f"{place}: {text} needs a date. Give --valuation-date YYYY-MM-DD, or valuation_date."
        ) from None
    return _PLACEHOLDER.sub(lambda found: day.strftime(found[1] or "%Y-%m-%d"), text)


def with_dates(document: Node) -> Node:
    date = document.child("valuation_date")
    return with_texts(document, lambda node: with_date(node.value, date.value if date else None, node.place), {"rows"})


def with_texts(node: Node, change: Callable[[Node], str], spared: set[str], name: str = "") -> Node:
    """Every text but those under the `spared` keys is changed."""
    value = node.value
    if isinstance(value, dict):
        value = {k: n if k in spared and name != "runs" else with_texts(n, change, spared, k) for k, n in value.items()}
    elif isinstance(value, list):
        value = [with_texts(item, change, spared) for item in value]
    elif isinstance(value, str):
        value = change(node)
    return node if value == node.value else replace(node, value=value)


def with_files(document: Node, names: Mapping[Path, str]) -> Node:
    """Each path to one of these files is replaced by its name here."""
    endings = {path.name for path in names}

    def change(node: Node) -> str:
        if not node.value.endswith(tuple(endings)):
            return str(node.value)
        return names.get(node.origin.folder / Path(node.value).expanduser(), str(node.value))

    return with_texts(_with_kept_rows(document, names), change, _NEVER_PATHS)


def _with_kept_rows(node: Node, names: Mapping[Path, str], key: str = "") -> Node:
    """The tree in which each table from Python, or the file that keeps one, is named under `rows`."""
    value = node.value
    if isinstance(value, PackedTable):
        file = replace(node, value=names.get(Path(value.file_name), value.file_name))
        return file if key == "rows" else replace(node, value={"rows": file})
    if isinstance(value, str) and key == "rows":
        return replace(node, value=names.get(node.origin.folder / Path(value).expanduser(), value))
    if isinstance(value, dict):
        return replace(node, value={name: _with_kept_rows(child, names, name) for name, child in value.items()})
    if isinstance(value, list) and key != "rows":
        return replace(node, value=[_with_kept_rows(item, names) for item in value])
    return node


class _Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
    """Writes what our own reader reads back the same."""

    def ignore_aliases(self, data: Any) -> bool:
        return True

    def text(self, value: object) -> Any:
        return self.represent_scalar("tag:yaml.org,2002:str", str(value), '"' if scalar(str(value)) != value else None)

    def number(self, value: float) -> Any:
        return self.represent_none(None) if math.isnan(value) else self.represent_float(value)

    def written_number(self, value: WrittenNumber) -> Any:
        """Under the tag that YAML itself would give these digits, so that they need neither a tag nor quotes."""
        return self.represent_scalar(self.resolve(yaml.ScalarNode, value.digits, (True, False)), value.digits)


_Dumper.add_representer(WrittenNumber, _Dumper.written_number)
_Dumper.add_representer(str, _Dumper.text)
_Dumper.add_representer(None, _Dumper.text)
_Dumper.add_representer(float, _Dumper.number)


def to_yaml(document: Node, name: str) -> bytes:
    """It stands alone: `extends` and every setting have been applied."""
    tree = {"version": 1, "name": name} | document.plain() | {"name": name}
    tree.pop("calibration", None)
    text: str = yaml.dump(tree, Dumper=_Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=120)
    return text.encode()
