"""The JSON Schema of the spec, for editors and for the manual's reference of keys."""

import ast
import inspect
import sys
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from alm_cli.job.spec import spec_model
from alm_cli.liabilities.keys.entry import AnyBlock
from alm_cli.measures.keys.plan import MeasuresSpec
from alm_cli.spec.tables import TableOptions

_MAY_BE_ONE_NUMBER = ("liability_correlations", "residual_correlation")


class _WithShortForms(GenerateJsonSchema):
    """Adds each key's description, and the shorter ways of writing things that the models accept."""

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        """The schema of one section, in each of the forms in which it may be written."""
        section = schema["cls"]
        long_form = super().model_schema(schema)
        keys = long_form.get("properties", {})
        if issubclass(section, TableOptions):
            keys["units"] = {"anyOf": [keys["units"], keys["units"]["additionalProperties"]]}
        for key in keys.keys() & _MAY_BE_ONE_NUMBER:
            keys[key] = {"anyOf": [keys[key], {"type": "number"}]}
        for key, description in _key_descriptions(section).items():
            keys[key]["description"] = description

        short_forms = list(_short_forms(section))
        return {"anyOf": [long_form, *short_forms]} if short_forms else long_form

    def tuple_schema(self, schema: core_schema.TupleSchema) -> JsonSchemaValue:
        """A list of plain values may be written as its one item."""
        as_list = super().tuple_schema(schema)
        if "items" not in as_list or "$ref" in as_list["items"]:
            return as_list
        return {"anyOf": [as_list, as_list["items"]]}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def _short_forms(section: Any) -> Iterator[JsonSchemaValue]:
    if issubclass(section, TableOptions):
        yield {"type": "string"}
        yield {"type": "array", "items": {"type": "object"}}
    for json_type in section.short_forms:
        yield {"type": json_type}
    if issubclass(section, MeasuresSpec):
        yield {"type": "array", "items": {"enum": list(section.model_fields)}}


def _key_descriptions(section: type[BaseModel]) -> dict[str, str]:
    """The docstring under each of a section's fields, by key.

    Pydantic can read these as each class is made, but that would slow every command's start.
    """
    if issubclass(section, MeasuresSpec):  # Its fields are made from the list of kinds, whose docstrings describe them.
        return {kind.key: _first_paragraph(kind) for kind in section.kinds if kind.key}
    kinds = getattr(section, "kinds", ()) if issubclass(section, AnyBlock) else ()
    classes = [base for kind in (section, *kinds) for base in kind.__mro__[: kind.__mro__.index(BaseModel)]]
    descriptions = {}
    for declaring_class in reversed(classes):
        for name, docstring in _field_docstrings(declaring_class):
            if name in section.model_fields:
                descriptions[section.model_fields[name].alias or name] = docstring
    return descriptions


def _first_paragraph(kind: type) -> str:
    return inspect.cleandoc(kind.__doc__ or "").partition("\n\n")[0]


def _field_docstrings(declaring_class: type) -> Iterator[tuple[str, str]]:
    """Each field's name and docstring. A class that was put together from a list of kinds has no source to read."""
    module = sys.modules[declaring_class.__module__]
    if vars(module).get(declaring_class.__name__) != declaring_class:
        return
    definition = ast.parse(inspect.getsource(declaring_class)).body[0]
    for statement, following in pairwise(ast.iter_child_nodes(definition)):
        match statement, following:
            case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(value=ast.Constant(value=str(docstring))):
                yield name, inspect.cleandoc(docstring)


def json_schema() -> dict[str, Any]:
    """The keys of one run, with `extends` and `runs` added."""
    schema = spec_model().model_json_schema(schema_generator=_WithShortForms)
    sections = schema.pop("properties")
    required = schema.pop("required")
    whole_spec = {"properties": sections, "anyOf": [{"required": required}, {"required": ["calibration"]}]}
    overlay_keys = {
        "extends": {"type": "string", "description": "The path of a spec that this one is laid over."},
        "runs": {
            "type": "object",
            "description": "Named overlays, each valued beside the base run on the same random numbers.",
            "additionalProperties": {"type": "object", "propertyNames": {"enum": list(sections)}},
        },
    }
    # A spec that extends another may give any section in part.
    return {
        "$schema": GenerateJsonSchema.schema_dialect,
        **schema,
        "properties": {section: {} for section in sections} | overlay_keys,
        "if": {"required": ["extends"]},
        "else": whole_spec,
    }
