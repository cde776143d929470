"""Reading a spec's YAML into a tree that knows the line of every value."""

import codecs
import re
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from alm_cli.errors import InputError
from alm_cli.spec.nodes import DEEPEST_NESTING, Node, Origin, WrittenNumber

MOST_BYTES = 20_000_000
MOST_VALUES = 1_000_000
"""The most values that a spec may hold, counted after its aliases are expanded."""

_WHOLE_NUMBER = re.compile(r"[-+]?(0|[1-9][0-9]{0,17}|[1-9][0-9]{0,2}(_[0-9]{3}){1,5})")
_DECIMAL_NUMBER = re.compile(r"[-+]?((0|[1-9][0-9]*)(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_RESERVED_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_COMMENT = re.compile(r"(?m)(^|\s)#.*")
_NO_BREAK_SPACE = "\u00a0"
_STRUCTURAL_GAP = re.compile(f"(?m)^[ {_NO_BREAK_SPACE}]+|[:,-]{_NO_BREAK_SPACE}")
"""Indentation, or the gap after a colon, comma or dash. Text pasted from a web page has no-break spaces there."""


def read_document(path: Path) -> Node:
    """The tree of the spec in this file."""
    try:
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot read the spec: {error.strerror}. `alm init DIR` writes a starter.") from error
    if len(content) > MOST_BYTES:
        raise InputError(f"{path}: a spec may be {MOST_BYTES:,} bytes at most. Put long tables in files of their own.")

    text = _decode(content, path)
    text = _STRUCTURAL_GAP.sub(lambda gap: gap[0].replace(_NO_BREAK_SPACE, " "), text)
    return parse(text, Origin(str(path), path.parent))


def _decode(content: bytes, path: Path) -> str:
    """The text of a spec in UTF-8 or UTF-16. Only its comments may be in an unknown code page."""
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        text = content.decode("cp1252", errors="replace")
        if not _COMMENT.sub("", text).isascii():
            line = content[: error.start].count(b"\n") + 1
            raise InputError(f"{path}, line {line}: the spec is not in UTF-8. Save it as UTF-8.") from error
        return text


def parse(text: str, origin: Origin, has_lines: bool = True) -> Node:
    """The tree of some YAML. Text from the command line has no lines worth naming."""
    try:
        return _TreeBuilder(text, origin, has_lines).build()
    except yaml.MarkedYAMLError as error:
        place = origin.label
        if error.problem_mark and has_lines:
            place += f", line {error.problem_mark.line + 1}"
        raise InputError(
            f"{place}: this is not valid YAML: {error.problem}. Indent with spaces, close every bracket, "
            "and put text that holds a colon, a backslash or a bracket in 'single quotes'."
        ) from error
    except (yaml.YAMLError, UnicodeError) as error:
        raise InputError(f"{origin.label}: this is not YAML text. Name the run spec, saved as UTF-8.") from error


def read_scalar(text: str) -> Any:
    """The value of unquoted text. Unlike in YAML 1.1, 1e6 is a number, while NO, 010 and 1:30 stay text."""
    text = text.strip()
    if _WHOLE_NUMBER.fullmatch(text):
        return int(text)
    if _DECIMAL_NUMBER.fullmatch(text):
        return float(text) if str(float(text)) == text else WrittenNumber(text)
    return _RESERVED_WORDS.get(text.lower(), text)


class _Anchor(NamedTuple):
    node: Node
    value_count: int


class _TreeBuilder:
    """Builds the tree from the parser's events, so that no YAML tag can build an object.

    Size and depth are counted with aliases expanded, so that a small file cannot fill memory.
    """

    def __init__(self, text: str, origin: Origin, has_lines: bool) -> None:
        self._events = yaml.parse(text, Loader=getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        self._origin = origin
        self._has_lines = has_lines
        self._anchors: dict[str, _Anchor] = {}
        self._value_count = 0

    def build(self) -> Node:
        """The tree of the one document that is not empty."""
        documents = []
        for event in self._events:
            if isinstance(event, yaml.DocumentStartEvent):
                document = self._node(next(self._events), depth=0)
                if document.value is not None:
                    documents.append(document)
        if len(documents) > 1:
            raise InputError(f"{documents[1].place}: a second document starts here. Keep one spec in a file.")
        return documents[0] if documents else Node(None, self._origin)

    def _node(self, event: Any, depth: int) -> Node:
        """The value or alias that starts with this event."""
        line = event.start_mark.line + 1 if self._has_lines else None
        place = Node(None, self._origin, line).place
        if isinstance(event, yaml.AliasEvent):
            node = self._aliased_node(str(event.anchor), depth, place)
        else:
            node = self._new_node(event, depth, line, place)
        if self._value_count > MOST_VALUES:
            raise InputError(f"{place}: the spec expands to over {MOST_VALUES:,} values. Put long tables in files.")
        return node

    def _aliased_node(self, name: str, depth: int, place: str) -> Node:
        if name not in self._anchors:
            raise InputError(f"{place}: *{name} refers to no complete &{name} above it.")
        anchor = self._anchors[name]
        self._value_count += anchor.value_count
        if depth + _height(anchor.node) > DEEPEST_NESTING:
            raise InputError(f"{place}: aliases nest the spec more than {DEEPEST_NESTING} deep. Flatten it.")
        return anchor.node

    def _new_node(self, event: Any, depth: int, line: int | None, place: str) -> Node:
        """A value that is written out, which is remembered if it has an anchor."""
        if depth > DEEPEST_NESTING:
            raise InputError(f"{place}: the spec is nested more than {DEEPEST_NESTING} deep. Flatten it.")
        if event.tag and event.tag != "tag:yaml.org,2002:str":
            raise InputError(f"{place}: a spec holds plain values only. Remove the tag {event.tag}.")

        count_before = self._value_count
        self._value_count += 1
        node = Node(self._value(event, depth), self._origin, line)
        if event.anchor:
            self._anchors[event.anchor] = _Anchor(node, self._value_count - count_before)
        return node

    def _value(self, event: Any, depth: int) -> Any:
        """A scalar, a list or a mapping. Quoted text stays text."""
        if isinstance(event, yaml.ScalarEvent):
            return event.value if event.style or event.tag else read_scalar(event.value)
        if isinstance(event, yaml.SequenceStartEvent):
            return self._list(depth)
        return self._mapping(depth)

    def _list(self, depth: int) -> list[Node]:
        items = []
        for event in self._events:
            if isinstance(event, yaml.SequenceEndEvent):
                break
            items.append(self._node(event, depth + 1))
        return items

    def _mapping(self, depth: int) -> dict[str, Node]:
        """Each value takes the line of its key."""
        mapping: dict[str, Node] = {}
        for event in self._events:
            if isinstance(event, yaml.MappingEndEvent):
                break
            key = self._node(event, depth + 1)
            if not isinstance(event, yaml.ScalarEvent):
                raise InputError(f"{key.place}: a key must be a plain name. Put text that has braces in quotes.")
            name = event.value.strip()
            if name in mapping:
                raise InputError(f'{key.place}: "{name}" is repeated; it is also at {mapping[name].place}. Keep one.')
            value = self._node(next(self._events), depth + 1).value
            mapping[name] = Node(value, self._origin, key.line)
        return _apply_merge_key(mapping)


def _height(node: Node) -> int:
    """The number of levels under a node."""
    return max((1 + _height(child) for child in node.children), default=0)


def _apply_merge_key(mapping: dict[str, Node]) -> dict[str, Node]:
    """The mapping with the keys that YAML's << brings in. Its own keys come first, and then the earlier source's."""
    merge = mapping.pop("<<", None)
    if merge is None:
        return mapping
    sources = merge.value if isinstance(merge.value, list) else [merge]
    for source in sources:
        if not isinstance(source.value, dict):
            raise InputError(f"{merge.place}: << takes a mapping, or a list of mappings.")
        mapping = source.value | mapping
    return mapping
