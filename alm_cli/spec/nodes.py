"""A spec as a tree of plain values, each of which remembers where it was written."""

from collections.abc import Callable, Set
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from alm_cli.formatting import on_one_line
from alm_cli.spec.packed_table import PackedTable

DEEPEST_NESTING = 40

Key = tuple[str | int, ...]
"""The steps from the top of a spec to one of its values: keys of mappings, and positions in lists."""


class WrittenNumber(float):
    """A number that remembers its digits, for where it turns out to be a label: 1.10 is not version 1.1."""

    def __init__(self, digits: str) -> None:
        self.digits = digits

    def __str__(self) -> str:
        return self.digits


@dataclass(frozen=True)
class Origin:
    """Where part of a spec was written: a file, a `--set` on the command line, or a mapping in Python."""

    label: str
    """What messages call it."""
    folder: Path
    """The folder that paths written there are relative to."""


@dataclass(frozen=True, eq=False)
class Node:
    """One value of a spec, with where it was written."""

    value: Any
    """A dict or list of nodes, a scalar, or a table from Python."""
    origin: Origin
    line: int | None = None

    @property
    def place(self) -> str:
        """The file and line, for a message."""
        return self.origin.label + (f", line {self.line}" if self.line else "")

    @property
    def children(self) -> list["Node"]:
        """The nodes directly under this one."""
        if isinstance(self.value, dict):
            return list(self.value.values())
        return self.value if isinstance(self.value, list) else []

    def child(self, step: str | int) -> "Node | None":
        """The node under this key, or at this position, if there is one."""
        if isinstance(self.value, dict):
            return self.value.get(step)
        if isinstance(self.value, list) and isinstance(step, int) and step < len(self.value):
            node: Node = self.value[step]
            return node
        return None

    def plain_value(self) -> Any:
        """The value as ordinary dicts, lists and scalars, without their places."""
        if isinstance(self.value, dict):
            return {key: node.plain_value() for key, node in self.value.items()}
        if isinstance(self.value, list):
            return [node.plain_value() for node in self.value]
        return self.value


@dataclass(frozen=True, eq=False)
class KeyPath:
    """A key of a spec, for messages and for resolving paths. `at / "key"` goes down a level."""

    root: Node
    key: Key = ()

    def __truediv__(self, step: str | int) -> "KeyPath":
        return KeyPath(self.root, (*self.key, step))

    def __str__(self) -> str:
        return ", ".join(filter(None, [self.node.place, self.name]))

    @property
    def parent(self) -> "KeyPath":
        """The key one level up."""
        return KeyPath(self.root, self.key[:-1])

    @property
    def name(self) -> str:
        """The key as a user would write it, such as liabilities[0].cash_flows."""
        steps = (f"[{step}]" if isinstance(step, int) else f".{on_one_line(step)}" for step in self.key)
        return "".join(steps).removeprefix(".")

    @property
    def node(self) -> Node:
        """The node at this key or, if the spec leaves it out, the nearest above it."""
        node = self.root
        for step in self.key:
            child = node.child(step)
            if child is None:
                break
            node = child
        return node

    def cure_by_adding(self, *settings: str) -> str:
        """A sentence that tells the user to add one of these settings here.

        A table that is written in a short form has no room for a setting, so the sentence also gives the long form.
        """
        node = self.node
        sentence = f"Add  {'  or  '.join(settings)}  to {self.name or 'the top level'} in {node.origin.label}"
        if isinstance(node.value, str):
            return f"{sentence}, written as {{file: {node.value}, {settings[0]}}}."
        if isinstance(node.value, PackedTable):
            return f"{sentence}, with the table under  rows:"
        if isinstance(node.value, list):
            return f"{sentence}, with the list under  rows:"
        return f"{sentence}."


def replace_texts(node: Node, new_text: Callable[[Node], str], skipped_keys: Set[str], parent_key: str = "") -> Node:
    """The tree with every text replaced by `new_text` of its node, except under the `skipped_keys`.

    A run's name is the user's own, so a run is never skipped for it. Nodes in which nothing changes are shared.
    """
    value = node.value
    if isinstance(value, dict):
        value = dict(value)
        for key, child in node.value.items():
            if key not in skipped_keys or parent_key == "runs":
                value[key] = replace_texts(child, new_text, skipped_keys, key)
    elif isinstance(value, list):
        value = [replace_texts(item, new_text, skipped_keys) for item in value]
    elif isinstance(value, str):
        value = new_text(node)
    return node if value == node.value else replace(node, value=value)
