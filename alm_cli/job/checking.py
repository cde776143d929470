"""Checking a run's keys against the models, and carrying on past each problem so that all are found at once."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from alm_cli.errors import nearest
from alm_cli.job.complaints import PydanticError, complaint, cure_for_unknown_key
from alm_cli.job.spec import RunSpec, spec_model
from alm_cli.spec.nodes import Key, KeyPath, Node

STAND_INS: dict[str | int, Any] = {"curve": {"flat": 0}, "liabilities": [{"cash_flows": [{"time": 1, "amount": 1}]}]}
"""A valid value for each section that a run cannot do without."""
_MOST_ROUNDS = 10
_SECTIONS_OF_KEYS = ("assets", "model", "simulation", "measures", "output")

CheckedSections = dict[Node, Any]
"""The sections that have passed, so that many runs do not check again what they share."""


@dataclass(frozen=True)
class Checked:
    """The outcome of checking one run's keys."""

    spec: RunSpec | None
    """The spec or, if there are problems, the parts that have none, so that their inputs can still be checked."""
    problems: tuple[str, ...]
    broken: frozenset[str | int]
    """The top-level keys that were left out or stood in for."""
    guessed: tuple[Key, ...] = ()
    """The keys that the spec does not have, but that an unknown one was taken to mean."""


def check(tree: Node, checked_sections: CheckedSections) -> Checked:
    """Checks one run's keys, and adds the sections that pass to `checked_sections`."""
    sections = {}
    for key, node in tree.value.items():
        sections[key] = checked_sections[node] if node in checked_sections else node.plain_value()
    try:
        spec = spec_model().model_validate(sections)
    except ValidationError:
        return _Salvage(tree).checked()
    for key, node in tree.value.items():
        if isinstance(node.value, dict | list):
            checked_sections[node] = getattr(spec, key)
    return Checked(spec, (), frozenset())


class _Salvage:
    """Notes each problem with a run's keys and then patches it over, until what remains is valid."""

    def __init__(self, tree: Node) -> None:
        self._tree = tree
        self._values = tree.plain_value()
        self._problems: list[str] = []
        self._broken: set[str | int] = set()
        self._patched: list[Key] = []
        self._guessed: list[Key] = []

    def checked(self) -> Checked:
        """Unknown keys are mended first, since a misspelling also makes the key that was meant seem missing."""
        for _ in range(_MOST_ROUNDS):
            try:
                spec = spec_model().model_validate(self._values)
            except ValidationError as failure:
                errors = [(error, _place_of(error, self._values)) for error in failure.errors()]
            else:
                return Checked(spec, tuple(self._problems), frozenset(self._broken), tuple(self._guessed))
            unknown_keys = [(error, key) for error, key in errors if error["type"] == "extra_forbidden"]
            for error, key in unknown_keys:
                self._mend_unknown_key(error, key)
            if not unknown_keys:
                self._set_aside(errors)
        return Checked(None, tuple(self._problems), frozenset(self._broken))

    def _mend_unknown_key(self, error: PydanticError, key: Key) -> None:
        """Takes the key for the nearest known one, if that is free, and otherwise drops it."""
        parent_key = key[:-1]
        name = key[-1]
        known_keys = _known_keys(error["loc"][:-1])
        home = _section_with_key(str(name), error["loc"][:-1])
        if not _is_under(key, self._patched):
            cure = f"It belongs under {home}." if home else cure_for_unknown_key(str(name), known_keys, error)
            self._problems.append(f'{KeyPath(self._tree, key)}: unknown key "{name}". {cure}')

        parent = _value_at(self._values, parent_key)
        if not isinstance(parent, dict):
            return
        value = parent.pop(name, None)
        meant = None if home else nearest(str(name), known_keys)
        if meant and meant not in parent:
            parent[meant] = value
            self._patched.append((*parent_key, meant))
            self._guessed.append((*parent_key, meant))

    def _set_aside(self, errors: list[tuple[Any, Key]]) -> None:
        """Reports the errors that are the spec's own, and replaces each faulty section with a stand-in."""
        for error, key in errors:
            # A rule about a whole section may fail only because of a guess at one of its keys.
            is_our_doing = _is_under(key, self._patched) or _is_above(key, self._guessed)
            if not is_our_doing:
                self._problems.append(f"{KeyPath(self._tree, key)}: {complaint(error)}")
        for _error, key in errors:
            self._patched.append(self._stand_in_for(key))
            self._broken.add(key[0])

    def _stand_in_for(self, key: Key) -> Key:
        """Replaces the block or section that holds this key, and gives the key of what was replaced."""
        section = key[0]
        if section == "liabilities" and len(key) > 1 and isinstance(self._values[section], list):
            index = key[1]
            self._values[section][index] = STAND_INS[section][0] | {"name": f"block {index}"}
            return (section, index)
        self._values.pop(section, None)
        if section in STAND_INS:
            self._values[section] = STAND_INS[section].copy()
        return (section,)


def _is_under(key: Key, others: list[Key]) -> bool:
    return any(key[: len(other)] == other for other in others)


def _is_above(key: Key, others: list[Key]) -> bool:
    return any(other[: len(key)] == key for other in others)


def _value_at(values: Any, key: Key) -> Any:
    for step in key:
        values = values[step]
    return values


def _place_of(error: PydanticError, values: Any) -> Key:
    """The error's place in the spec as written: without the tags of unions, or the keys of a long form."""
    key: list[str | int] = []
    for step in error["loc"]:
        is_written_key = isinstance(values, dict) and step in values
        is_written_item = isinstance(values, list) and isinstance(step, int)
        if is_written_key or is_written_item:
            key.append(step)
            values = values[step]
    is_about_its_last_step = error["type"] in ("missing", "extra_forbidden")
    if is_about_its_last_step and key[-1:] != [error["loc"][-1]]:
        key.append(error["loc"][-1])
    return tuple(key)


def models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    """Every pydantic model that a type annotation mentions."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from models_in(argument)


def _known_keys(location: Key) -> list[str]:
    """The keys that are allowed at a place, which pydantic gives with the tags of any unions on the way."""
    models: list[type[BaseModel]] = [spec_model()]
    for step in location:
        tagged = [model for model in models if _has_tag(model, step)]
        if len(models) > 1 and tagged:
            models = tagged
        elif step in models[0].model_fields:
            annotation = models[0].model_fields[str(step)].annotation
            models = list(models_in(annotation)) or models
    keys = list(models[0].model_fields)
    return keys if location else [*keys, "runs", "extends"]


def _section_with_key(name: str, location: Key) -> str | None:
    """The one section that has a key of this name, if the key was written at the top level instead."""
    if location:
        return None
    homes = [section for section in _SECTIONS_OF_KEYS if name in _known_keys((section,))]
    return homes[0] if len(homes) == 1 else None


def _has_tag(model: type[BaseModel], tag: str | int) -> bool:
    return any(tag in get_args(field.annotation) for field in model.model_fields.values())
