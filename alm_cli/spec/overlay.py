"""Laying one spec over another: `extends`, `runs` and `--set`."""

import re
from dataclasses import replace
from pathlib import Path

from alm_cli.errors import InputError
from alm_cli.spec.document import parse, read_document
from alm_cli.spec.nodes import Key, Node, Origin

_KEYS_OF_KIND = ("type", "method")
"""An overlay that changes one of these keys replaces the whole section, whose other keys were for the old kind."""
_ALTERNATIVES = (
    {"duration", "maturity", "matched", "holdings"},
    {"mix", "amounts"},
    {"risk_premium", "beta"},
    {"market_value", "amounts"},
)
"""Keys that exclude one another: naming one in an overlay drops the others."""
_SOURCES = {"flat", "investor", "parallel", "file", "rows", "tables"}
"""The keys that say where a curve or a table comes from."""
_KEYS_OF_ANY_SOURCE = {"spread", "shock", "type"}
"""The keys that a curve keeps when an overlay gives it another kind of source. The rest described the old one."""
_MAPPINGS_OF_USERS_NAMES = {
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
"""The mappings whose keys are the user's own names, so that a "type" or a "file" among them means nothing special."""


def apply_overlay(base: Node | None, overlay: Node, name: str | int = "") -> Node:
    """The overlay laid over the base. Mappings merge by key, null removes a key, and anything else is replaced.

    `name` is the key under which both stand.
    """
    if base is None or not isinstance(base.value, dict) or not isinstance(overlay.value, dict):
        return overlay

    keys = dict(base.value)
    if name not in _MAPPINGS_OF_USERS_NAMES:
        if _changes_kind(keys, overlay.value):
            return overlay
        keys = _without_superseded_keys(keys, overlay.value)

    for key, node in overlay.value.items():
        if node.value is None and key in keys:
            del keys[key]
        else:
            keys[key] = apply_overlay(keys.get(key), node, key)
    return replace(overlay, value=keys)


def _changes_kind(base: dict[str, Node], overlay: dict[str, Node]) -> bool:
    return any(key in base and key in overlay and base[key].value != overlay[key].value for key in _KEYS_OF_KIND)


def _without_superseded_keys(base: dict[str, Node], overlay: dict[str, Node]) -> dict[str, Node]:
    """The base's keys, less any that the overlay's keys exclude or that describe a source which it replaces."""
    new_keys = {key for key, node in overlay.items() if node.value is not None}
    for alternatives in _ALTERNATIVES:
        if new_keys & alternatives:
            excluded_keys = alternatives - new_keys
            base = {key: node for key, node in base.items() if key not in excluded_keys}

    other_sources = base.keys() & (_SOURCES - new_keys)
    if not (new_keys & _SOURCES and other_sources):
        return base
    lasting_keys = _KEYS_OF_ANY_SOURCE if "file" in new_keys else _KEYS_OF_ANY_SOURCE | {"compounding"}
    return {key: node for key, node in base.items() if key in lasting_keys}


def apply_extends(document: Node, chain: tuple[Path, ...] = ()) -> Node:
    """The document laid over the one that it `extends`, and so on down. `chain` has the files passed on the way."""
    if not isinstance(document.value, dict):
        raise InputError(f"{document.place}: a spec is a mapping with keys such as curve and liabilities.")
    keys = dict(document.value)
    parent = keys.pop("extends", None)
    if parent is None:
        return document

    if not isinstance(parent.value, str):
        raise InputError(f"{parent.place}: extends takes the path of one spec.")
    path = parent.origin.folder / parent.value
    if not path.is_file():
        raise InputError(f"{parent.place}, extends: there is no file {path}. Paths are relative to the spec.")
    if path.resolve() in chain:
        raise InputError(f"{parent.place}: {path} extends itself through this line. Break the circle.")

    base = apply_extends(read_document(path), (*chain, path.resolve()))
    return apply_overlay(base, replace(document, value=keys))


def apply_setting(document: Node, setting: str) -> Node:
    """The document with `key.path=value` applied. The value replaces whatever was there."""
    path, equals_sign, text = setting.partition("=")
    origin = Origin(f"--set {setting}", document.origin.folder)
    steps = tuple(re.findall(r"[^.\[\]]+", path.strip()))
    if not equals_sign or not steps:
        raise InputError(f"{origin.label}: write it as key.path=value, such as --set simulation.paths=50000")
    return _with_value(document, steps, parse(text, origin, has_lines=False), name="")


def _with_value(node: Node | None, steps: Key, value: Node, name: str | int) -> Node:
    """The tree with the value at the end of these steps replaced. `name` is the key under which the tree stands."""
    if not steps:
        return value
    step = steps[0]
    later_steps = steps[1:]

    if node is not None and isinstance(node.value, list):
        position = _position_in_list(node, str(step), value.origin)
        items = list(node.value)
        items[position] = _with_value(items[position], later_steps, value, position)
        return replace(node, value=items)

    if node is not None and isinstance(node.value, str):  # A table written as a bare path.
        node = replace(node, value={"file": node})
    if node is None or not isinstance(node.value, dict):
        node = Node({}, value.origin)

    new_child = _with_value(node.child(step), later_steps, value, step)
    if new_child.value is None and node.child(step):
        return replace(node, value={key: child for key, child in node.value.items() if key != step})
    # Merging drops the keys that this one excludes; the key itself is then replaced outright.
    remaining_keys = apply_overlay(node, Node({step: new_child}, value.origin), name).value
    return replace(node, value=remaining_keys | {step: new_child})


def _position_in_list(items: Node, step: str, origin: Origin) -> int:
    """The position of the item that a setting picks, by its number or by its name."""
    for position, item in enumerate(items.value):
        name = item.child("name")
        if step == str(position) or (name and name.value == step):
            return position
    raise InputError(f'{origin.label}: the list has no item "{step}". Give a name, or 0 to {len(items.value) - 1}.')
