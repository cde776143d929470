"""Laying one spec over another: `extends`, `runs` and `--set`."""

import re
from dataclasses import replace
from pathlib import Path

from alm_cli.errors import InputError
from alm_cli.spec.document import Key, Node, Origin, parse, read_document

_KINDS = ("type", "method")
_ALTERNATIVES = (
    {"duration", "maturity", "matched", "holdings"},
    {"mix", "amounts"},
    {"risk_premium", "beta"},
    {"market_value", "amounts"},
)
"""Keys that exclude one another: naming one in an overlay drops the others."""
_SOURCES = {"flat", "investor", "parallel", "file", "rows", "tables"}
_OF_ANY_SOURCE = {"spread", "shock", "type"}
"""What a curve keeps when an overlay gives it another kind of source; the rest described the old one."""
_NAMED_BY_USERS = {
    "runs",
    "columns",
    "where",
    "exclude",
    "defaults",
    "values",
    "units",
    "sectors",
    "mix",
    "amounts",
    "terms",
    "tables",
    "bounds",
    "additional_assets",
}


def merged(base: Node | None, overlay: Node, name: str | int = "") -> Node:
    """Mappings merge by key, null removes a key, and anything else is replaced."""
    if base is None or not isinstance(base.value, dict) or not isinstance(overlay.value, dict):
        return overlay
    kept, new = dict(base.value), overlay.value
    if name not in _NAMED_BY_USERS:
        if any(kind in kept and kind in new and kept[kind].value != new[kind].value for kind in _KINDS):
            return overlay
        given = {key for key, node in new.items() if node.value is not None}
        for group in _ALTERNATIVES:
            if given & group:
                kept = {key: node for key, node in kept.items() if key not in group - given}
        if given & _SOURCES and kept.keys() & _SOURCES - given:
            kept = {
                key: node
                for key, node in kept.items()
                if key in _OF_ANY_SOURCE or (key == "compounding" and "file" not in given)
            }
    for key, node in new.items():
        if node.value is None and key in kept:
            del kept[key]
        else:
            kept[key] = merged(kept.get(key), node, key)
    return replace(overlay, value=kept)


def extended(document: Node, chain: tuple[Path, ...] = ()) -> Node:
    """The document laid over the one it `extends`, and so on down."""
    if not isinstance(document.value, dict):
        raise InputError(f"{document.place}: a spec is a mapping with keys such as curve and liabilities.")
    keys = dict(document.value)
    if (parent := keys.pop("extends", None)) is None:
        return document
    if not isinstance(parent.value, str):
        raise InputError(f"{parent.place}: extends takes the path of one spec.")
    path = parent.origin.folder / parent.value
    if not path.is_file():
        raise InputError(f"{parent.place}, extends: there is no file {path}. Paths are relative to the spec.")
    if path.resolve() in chain:
        raise InputError(f"{parent.place}: {path} extends itself through this line. Break the circle.")
    return merged(extended(read_document(path), (*chain, path.resolve())), replace(document, value=keys))


def with_setting(document: Node, setting: str) -> Node:
    """Applies `key.path=value`. The value replaces whatever was there."""
    path, equals, text = setting.partition("=")
    origin = Origin(f"--set {setting}", document.origin.folder)
    steps = tuple(re.findall(r"[^.\[\]]+", path.strip()))
    if not equals or not steps:
        raise InputError(f"{origin.label}: write it as key.path=value, such as --set simulation.paths=50000")
    return _set(document, steps, parse(text, origin, numbered=False), "")


def _set(node: Node | None, steps: Key, value: Node, name: str | int) -> Node:
    """The tree with the value at one key replaced."""
    if not steps:
        return value
    step, rest = steps[0], steps[1:]
    if node is not None and isinstance(node.value, list):
        index = _index(node, str(step), value.origin)
        return replace(node, value=[_set(n, rest, value, index) if i == index else n for i, n in enumerate(node.value)])
    if node is not None and isinstance(node.value, str):  # A table written as a bare path.
        node = replace(node, value={"file": node})
    if node is None or not isinstance(node.value, dict):
        node = Node({}, value.origin)
    child = _set(node.child(step), rest, value, step)
    if child.value is None and node.child(step):
        return replace(node, value={key: n for key, n in node.value.items() if key != step})
    # Merging drops the keys that this one excludes; the key itself is then replaced outright.
    return replace(node, value=merged(node, Node({step: child}, value.origin), name).value | {step: child})


def _index(items: Node, step: str, origin: Origin) -> int:
    for index, item in enumerate(items.value):
        if step == str(index) or ((name := item.child("name")) and name.value == step):
            return index
    raise InputError(f'{origin.label}: the list has no item "{step}". Give a name, or 0 to {len(items.value) - 1}.')
