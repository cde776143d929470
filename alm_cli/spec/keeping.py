"""A spec as a result folder keeps it: complete in one file, and pointing at the kept copies of its inputs."""

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml

from alm_cli.spec.document import read_scalar
from alm_cli.spec.nodes import Node, WrittenNumber, replace_texts
from alm_cli.spec.packed_table import PackedTable

KEPT_SPEC = "spec.yaml"
_KEYS_OF_LABELS = {"name", "currency", "sheet", "rows", "columns", "where", "exclude", "ignore", "values", "header"}
"""The keys under which a text is a name or a label, even if it is spelt like an input's path."""


def replace_paths(document: Node, names: Mapping[Path, str]) -> Node:
    """The spec with each path to one of these files replaced by its name in `names`.

    A table from Python is replaced by the name of the file that keeps it.
    """
    file_names = tuple({path.name for path in names})

    def new_text(node: Node) -> str:
        return _kept_name(node, names) if node.value.endswith(file_names) else str(node.value)

    return replace_texts(_with_kept_rows(document, names), new_text, _KEYS_OF_LABELS)


def _kept_name(node: Node, names: Mapping[Path, str]) -> str:
    path = node.origin.folder / Path(node.value).expanduser()
    return names.get(path, str(node.value))


def _with_kept_rows(node: Node, names: Mapping[Path, str], key: str = "") -> Node:
    """The tree in which each table from Python, or the file that keeps one, is named under `rows`."""
    value = node.value
    if isinstance(value, PackedTable):
        file = replace(node, value=names.get(Path(value.file_name), value.file_name))
        return file if key == "rows" else replace(node, value={"rows": file})
    if isinstance(value, str) and key == "rows":
        return replace(node, value=_kept_name(node, names))
    if isinstance(value, dict):
        return replace(node, value={name: _with_kept_rows(child, names, name) for name, child in value.items()})
    if isinstance(value, list) and key != "rows":
        return replace(node, value=[_with_kept_rows(item, names) for item in value])
    return node


class _Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
    """Writes YAML that our own reader reads back the same."""

    def ignore_aliases(self, data: Any) -> bool:
        return True

    def text(self, value: object) -> Any:
        """Text is quoted if it would otherwise be read as a number or a reserved word."""
        needs_quotes = read_scalar(str(value)) != value
        return self.represent_scalar("tag:yaml.org,2002:str", str(value), '"' if needs_quotes else None)

    def number(self, value: float) -> Any:
        return self.represent_none(None) if math.isnan(value) else self.represent_float(value)

    def written_number(self, value: WrittenNumber) -> Any:
        """The digits take the tag that YAML itself would give them, so that they need neither a tag nor quotes."""
        tag = self.resolve(yaml.ScalarNode, value.digits, (True, False))
        return self.represent_scalar(tag, value.digits)


_Dumper.add_representer(WrittenNumber, _Dumper.written_number)
_Dumper.add_representer(str, _Dumper.text)
_Dumper.add_representer(None, _Dumper.text)
_Dumper.add_representer(float, _Dumper.number)


def to_yaml(document: Node, name: str) -> bytes:
    """The spec as a file that stands alone, with `extends` and every setting applied, and without `calibration`."""
    tree = {"version": 1, "name": name} | document.plain_value()
    tree["name"] = name
    tree.pop("calibration", None)
    text: str = yaml.dump(tree, Dumper=_Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=120)
    return text.encode()
