"""Checking a run's tree against the models, and saying what is wrong in the spec's own terms."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from alm_cli.errors import nearest, suggest
from alm_cli.job.spec import RunSpec, spec_model
from alm_cli.spec.document import At, Key, Node

STAND_INS: dict[str | int, Any] = {"curve": {"flat": 0}, "liabilities": [{"cash_flows": [{"time": 1, "amount": 1}]}]}
_SHAPES = {
    "model_type": "a mapping of keys to values",
    "model_attributes_type": "a mapping of keys to values",
    "dict_type": "a mapping of keys to values",
    "tuple_type": "a list, with a dash before each item",
    "list_type": "a list, with a dash before each item",
    "too_short": "a list with at least one item",
    "int_from_float": "a whole number",
    "string_type": "text",
}


@dataclass(frozen=True)
class Checked:
    spec: RunSpec | None
    """If there are problems, the parts that have none, so that their inputs can still be checked."""
    problems: tuple[str, ...]
    broken: frozenset[str | int]
    """The top-level keys that were left out or stood in for."""
    guessed: tuple[Key, ...] = ()
    """Keys that the spec does not have, but that an unknown one was taken to mean."""


Known = dict[Node, Any]
"""Sections that have passed, so that many runs do not check again what they share."""


def check(tree: Node, known: Known) -> Checked:
    try:
        spec = spec_model().model_validate(
            {key: known[node] if node in known else node.plain() for key, node in tree.value.items()}
        )
    except ValidationError:
        return _salvage(tree)
    known |= {node: getattr(spec, key) for key, node in tree.value.items() if isinstance(node.value, dict | list)}
    return Checked(spec, (), frozenset())


def _salvage(tree: Node) -> Checked:
    """Each problem is noted and then patched over, until what remains is valid."""
    values, problems, broken = tree.plain(), list[str](), set[str | int]()
    patched: list[Key] = []
    guessed: list[Key] = []
    for _ in range(10):
        try:
            return Checked(spec_model().model_validate(values), tuple(problems), frozenset(broken), tuple(guessed))
        except ValidationError as failure:
            errors = [(error, _key(values, error)) for error in failure.errors()]
        unknown = [(error, key) for error, key in errors if error["type"] == "extra_forbidden"]
        for error, key in unknown:
            known = _known_keys(error["loc"][:-1])
            if not _is_under(key, patched):
                problems.append(f'{At(tree, key)}: unknown key "{key[-1]}". {_cure(str(key[-1]), known, error)}')
            parent = _follow(values, key[:-1])
            value = parent.pop(key[-1], None) if isinstance(parent, dict) else None
            if (meant := nearest(str(key[-1]), known)) and isinstance(parent, dict) and meant not in parent:
                parent[meant] = value
                patched.append((*key[:-1], meant))
                guessed.append(patched[-1])
        if not unknown:
            # A rule about a whole section may fail only because of a guess at one of its keys.
            own = [(e, key) for e, key in errors if not (_is_under(key, patched) or _is_above(key, guessed))]
            problems += [f"{At(tree, key)}: {_complaint(error)}" for error, key in own]
            for _error, key in errors:
                patched.append(_stand_in(values, key))
                broken.add(key[0])
    return Checked(None, tuple(problems), frozenset(broken))


def _stand_in(values: dict[Any, Any], key: Key) -> Key:
    section = key[0]
    if section == "liabilities" and len(key) > 1 and isinstance(values[section], list):
        values[section][key[1]] = STAND_INS[section][0] | {"name": f"block {key[1]}"}
        return key[:2]
    values.pop(section, None)
    if section in STAND_INS:
        values[section] = STAND_INS[section].copy()
    return key[:1]


def _is_under(key: Key, others: list[Key]) -> bool:
    return any(key[: len(other)] == other for other in others)


def _is_above(key: Key, others: list[Key]) -> bool:
    return any(other[: len(key)] == key for other in others)


def _follow(values: Any, key: Key) -> Any:
    for step in key:
        values = values[step]
    return values


def _key(values: Any, error: Mapping[str, Any]) -> Key:
    """The error's place in the spec as written: without the tags of unions, or the keys of a long form."""
    key: list[str | int] = []
    for step in error["loc"]:
        if (isinstance(values, dict) and step in values) or (isinstance(values, list) and isinstance(step, int)):
            key.append(step)
            values = values[step]
    if error["type"] in ("missing", "extra_forbidden") and key[-1:] != [error["loc"][-1]]:
        key.append(error["loc"][-1])
    return tuple(key)


def models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from models_in(argument)


def _known_keys(location: Key) -> list[str]:
    models: list[type[BaseModel]] = [spec_model()]
    for step in location:
        tagged = [m for m in models if any(step in get_args(f.annotation) for f in m.model_fields.values())]
        if len(models) > 1 and tagged:
            models = tagged
        elif step in models[0].model_fields:
            models = list(models_in(models[0].model_fields[str(step)].annotation)) or models
    return [*models[0].model_fields, *(() if location else ("runs", "extends"))]


def _cure(name: str, known: list[str], error: Mapping[str, Any]) -> str:
    if name[:1].isdigit() and error["input"] is None:
        return "A comma ends a value: write numbers with a decimal point and no thousands separator."
    return suggest(name, known) if known else "This section takes no keys."


def _complaint(error: Mapping[str, Any]) -> str:
    """One of pydantic's errors, in the spec's own terms."""
    kind, context, found = error["type"], error.get("ctx", {}), error["input"]
    if kind == "value_error":
        return str(context["error"])
    if kind == "missing":
        return "this key is missing. Add it" + (
            ", as cumulative or incremental." if error["loc"][-1] == "amounts" else "."
        )
    if kind == "union_tag_not_found":
        return f"the key {context['discriminator']} is missing. Add it."
    if kind in ("literal_error", "union_tag_invalid"):
        found = context.get("tag", found)
        choices = str(context.get("expected") or context["expected_tags"]).replace(" or ", ", ").split(", ")
        return f'"{found}" is not one of the choices. {suggest(str(found), (c.strip(chr(39)) for c in choices))}'
    shown = {dict: "a mapping", list: "a list", type(None): "nothing"}.get(type(found), repr(found))
    return (
        f"found {shown}, but it must be {_SHAPES.get(kind) or error['msg'].partition('should be ')[2] or 'filled in'}."
    )
