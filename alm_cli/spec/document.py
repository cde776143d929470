"""A spec as a tree of plain values, each of which remembers where it was written."""

import datetime
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import yaml

from alm_cli.errors import InputError
from alm_cli.formatting import on_one_line
from alm_cli.spec.packed_table import PackedTable

MOST_BYTES = 20_000_000
MOST_VALUES = 1_000_000
"""Counted after aliases are expanded."""
DEEPEST_NESTING = 40

Key = tuple[str | int, ...]
_WHOLE = re.compile(r"[-+]?(0|[1-9][0-9]{0,17}|[1-9][0-9]{0,2}(_[0-9]{3}){1,5})")
_DECIMAL = re.compile(r"[-+]?((0|[1-9][0-9]*)(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}


class WrittenNumber(float):
    """A number that remembers its digits, for where it turns out to be a label: 1.10 is not version 1.1."""

    def __init__(self, digits: str) -> None:
        self.digits = digits

    def __str__(self) -> str:
        return self.digits


@dataclass(frozen=True)
class Origin:
    label: str
    folder: Path
    """What paths written here are relative to."""


@dataclass(frozen=True, eq=False)
class Node:
    value: Any
    """A dict or list of nodes, or a scalar."""
    origin: Origin
    line: int | None = None

    @property
    def place(self) -> str:
        return self.origin.label + (f", line {self.line}" if self.line else "")

    def child(self, step: str | int) -> "Node | None":
        if isinstance(self.value, dict):
            return self.value.get(step)
        if isinstance(self.value, list) and isinstance(step, int) and step < len(self.value):
            node: Node = self.value[step]
            return node
        return None

    def plain(self) -> Any:
        if isinstance(self.value, dict):
            return {key: node.plain() for key, node in self.value.items()}
        return [node.plain() for node in self.value] if isinstance(self.value, list) else self.value


@dataclass(frozen=True, eq=False)
class At:
    """A key of a spec, for messages and for resolving paths. `at / "key"` goes down a level."""

    root: Node
    key: Key = ()

    def __truediv__(self, step: str | int) -> "At":
        return At(self.root, (*self.key, step))

    def __str__(self) -> str:
        return ", ".join(filter(None, [self.node.place, self.name]))

    @property
    def name(self) -> str:
        steps = (f"[{step}]" if isinstance(step, int) else f".{on_one_line(step)}" for step in self.key)
        return "".join(steps).removeprefix(".")

    @property
    def node(self) -> Node:
        """The node at this key or, if the spec leaves it out, the nearest above it."""
        node = self.root
        for step in self.key:
            if (child := node.child(step)) is None:
                break
            node = child
        return node

    def add(self, *settings: str) -> str:
        """A sentence that tells the user to add one of these settings here."""
        node = self.node
        sentence = f"Add  {'  or  '.join(settings)}  to {self.name or 'the top level'} in {node.origin.label}"
        if isinstance(node.value, str):
            return f"{sentence}, written as {{file: {node.value}, {settings[0]}}}."
        if isinstance(node.value, PackedTable):
            return f"{sentence}, with the table under  rows:"
        return sentence + (", with the list under  rows:" if isinstance(node.value, list) else ".")


def read_document(path: Path) -> Node:
    """The spec's tree, with the line of every value."""
    try:
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot read the spec: {error.strerror}. `alm init DIR` writes a starter.") from error
    if len(content) > MOST_BYTES:
        raise InputError(f"{path}: a spec may be {MOST_BYTES:,} bytes at most. Put long tables in files of their own.")
    try:
        text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        text = content.decode("cp1252", errors="replace")
        if not re.sub(r"(?m)(^|\s)#.*", "", text).isascii():  # Only in comments can the code page be left unknown.
            line = content[: error.start].count(b"\n") + 1
            raise InputError(f"{path}, line {line}: the spec is not in UTF-8. Save it as UTF-8.") from error
    text = re.sub(
        "(?m)^[ \u00a0]+|[:,-]\u00a0", lambda gap: gap[0].replace("\u00a0", " "), text
    )  # As pasted from a page.
    return parse(text, Origin(str(path), path.parent))


def parse(text: str, origin: Origin, numbered: bool = True) -> Node:
    """YAML, read from its events so that no tag can build an object."""
    try:
        return _Builder(origin, numbered).build(text)
    except yaml.MarkedYAMLError as error:
        place = origin.label + (f", line {error.problem_mark.line + 1}" if error.problem_mark and numbered else "")
        raise InputError(
            f"{place}: this is not valid YAML: {error.problem}. Indent with spaces, close every bracket, "
            "and put text that holds a colon, a backslash or a bracket in 'single quotes'."
        ) from error
    except (yaml.YAMLError, UnicodeError) as error:
        raise InputError(f"{origin.label}: this is not YAML text. Name the run spec, saved as UTF-8.") from error


class _Builder:
    def __init__(self, origin: Origin, numbered: bool) -> None:
        self._origin, self._numbered = origin, numbered
        self._anchors: dict[str, tuple[Node, int]] = {}
        self._count = 0

    def build(self, text: str) -> Node:
        self._events = yaml.parse(text, Loader=getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        starts = (event for event in self._events if isinstance(event, yaml.DocumentStartEvent))
        documents = [node for _ in starts if (node := self._node(next(self._events), 0)).value is not None]
        if len(documents) > 1:
            raise InputError(f"{documents[1].place}: a second document starts here. Keep one spec in a file.")
        return documents[0] if documents else Node(None, self._origin)

    def _node(self, event: Any, depth: int) -> Node:
        """One value or alias.

        Size and depth are counted with aliases expanded, so that a small file cannot fill memory.
        """
        line = event.start_mark.line + 1 if self._numbered else None
        place, count_before = Node(None, self._origin, line).place, self._count
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise InputError(f"{place}: *{event.anchor} refers to no complete &{event.anchor} above it.")
            node, size = self._anchors[str(event.anchor)]
            self._count += size
            if depth + _height(node) > DEEPEST_NESTING:
                raise InputError(f"{place}: aliases nest the spec more than {DEEPEST_NESTING} deep. Flatten it.")
        else:
            if depth > DEEPEST_NESTING:
                raise InputError(f"{place}: the spec is nested more than {DEEPEST_NESTING} deep. Flatten it.")
            if event.tag and event.tag != "tag:yaml.org,2002:str":
                raise InputError(f"{place}: a spec holds plain values only. Remove the tag {event.tag}.")
            self._count += 1
            node = Node(self._value(event, depth), self._origin, line)
            if event.anchor:
                self._anchors[event.anchor] = node, self._count - count_before
        if self._count > MOST_VALUES:
            raise InputError(f"{place}: the spec expands to over {MOST_VALUES:,} values. Put long tables in files.")
        return node

    def _value(self, event: Any, depth: int) -> Any:
        """A scalar, a list or a mapping. Quoted text stays text."""
        if isinstance(event, yaml.ScalarEvent):
            return event.value if event.style or event.tag else scalar(event.value)
        if isinstance(event, yaml.SequenceStartEvent):
            items = []
            while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
                items.append(self._node(event, depth + 1))
            return items
        mapping: dict[str, Node] = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            key = self._node(event, depth + 1)
            if not isinstance(event, yaml.ScalarEvent):
                raise InputError(f"{key.place}: a key must be a plain name. Put text that has braces in quotes.")
            name = event.value.strip()
            if name in mapping:
                raise InputError(f'{key.place}: "{name}" is repeated; it is also at {mapping[name].place}. Keep one.')
            mapping[name] = Node(self._node(next(self._events), depth + 1).value, self._origin, key.line)
        return _with_merged_keys(mapping)


def _height(node: Node) -> int:
    inside = node.value.values() if isinstance(node.value, dict) else node.value if isinstance(node.value, list) else ()
    return max((1 + _height(child) for child in inside), default=0)


def _with_merged_keys(mapping: dict[str, Node]) -> dict[str, Node]:
    if (merge := mapping.pop("<<", None)) is None:
        return mapping
    for source in merge.value if isinstance(merge.value, list) else [merge]:
        if not isinstance(source.value, dict):
            raise InputError(f"{merge.place}: << takes a mapping, or a list of mappings.")
        mapping = source.value | mapping
    return mapping


def scalar(text: str) -> Any:
    """Unlike YAML 1.1, 1e6 is a number, while NO, 010 and 1:30 stay text."""
    text = text.strip()
    if _WHOLE.fullmatch(text):
        return int(text)
    if _DECIMAL.fullmatch(text):
        return float(text) if str(float(text)) == text else WrittenNumber(text)
    return _WORDS.get(text.lower(), text)


def from_python(value: Any, origin: Origin, depth: int = 0) -> Node:
    """The same tree from Python's own values. A data frame that is not packed becomes a list of rows."""
    if depth > DEEPEST_NESTING:
        raise InputError(f"{origin.label}: the spec is nested more than {DEEPEST_NESTING} deep. Flatten it.")
    if hasattr(value, "to_dict") and hasattr(value, "columns"):
        value = value.to_dict("records")
    elif hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        value = {str(key): from_python(item, origin, depth + 1) for key, item in value.items()}
    elif isinstance(value, list | tuple):
        value = [from_python(item, origin, depth + 1) for item in value]
    elif isinstance(value, datetime.date):
        value = value.isoformat().removesuffix("T00:00:00")
    elif isinstance(value, os.PathLike):
        value = os.fspath(value)
    elif isinstance(value, Real) and not isinstance(value, bool):
        value = int(value) if isinstance(value, Integral) else float(value)
    return Node(value, origin)
