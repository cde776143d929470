"""Saying what pydantic found wrong with a key, in the spec's own terms."""

from collections.abc import Mapping
from typing import Any

from alm_cli.errors import suggest

PydanticError = Mapping[str, Any]

_SHAPES_WANTED = {
    "model_type": "a mapping of keys to values",
    "model_attributes_type": "a mapping of keys to values",
    "dict_type": "a mapping of keys to values",
    "tuple_type": "a list, with a dash before each item",
    "list_type": "a list, with a dash before each item",
    "too_short": "a list with at least one item",
    "int_from_float": "a whole number",
    "string_type": "text",
}
_SHAPES_FOUND = {dict: "a mapping", list: "a list", type(None): "nothing"}


def cure_for_unknown_key(name: str, known_keys: list[str], error: PydanticError) -> str:
    """A key that is a number with no value is the rest of a number that a comma cut short."""
    if name[:1].isdigit() and error["input"] is None:
        return "A comma ends a value: write numbers with a decimal point and no thousands separator."
    return suggest(name, known_keys) if known_keys else "This section takes no keys."


def complaint(error: PydanticError) -> str:
    """What is wrong with a known key, and what to do."""
    context = error.get("ctx", {})
    match error["type"]:
        case "value_error":
            return str(context["error"])
        case "missing" if error["loc"][-1] == "amounts":
            return "this key is missing. Add it, as cumulative or incremental."
        case "missing":
            return "this key is missing. Add it."
        case "union_tag_not_found":
            return f"the key {context['discriminator']} is missing. Add it."
        case "literal_error":
            return _not_a_choice(error["input"], context["expected"])
        case "union_tag_invalid":
            return _not_a_choice(context["tag"], context["expected_tags"])
        case _:
            return _wrong_shape(error)


def _not_a_choice(written: object, expected: str) -> str:
    """Pydantic lists what it expected as in "'a', 'b' or 'c'"."""
    choices = [choice.strip("'") for choice in expected.replace(" or ", ", ").split(", ")]
    return f'"{written}" is not one of the choices. {suggest(str(written), choices)}'


def _wrong_shape(error: PydanticError) -> str:
    written = error["input"]
    found = _SHAPES_FOUND.get(type(written), repr(written))
    wanted = _SHAPES_WANTED.get(error["type"]) or error["msg"].partition("should be ")[2] or "filled in"
    return f"found {found}, but it must be {wanted}."
