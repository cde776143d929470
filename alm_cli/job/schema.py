"""The JSON Schema of the spec, for editors."""

import ast
import inspect
import sys
from itertools import pairwise
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from alm_cli.job.spec import spec_model
from alm_cli.liabilities.keys.book import AnyBlock
from alm_cli.measures.keys.plan import MeasuresSpec
from alm_cli.spec.tables import Table


class _WithShortForms(GenerateJsonSchema):
    """Adds the shorter ways of writing things, which the models accept before they validate."""

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        forms = [self._described(schema)]
        if issubclass(schema["cls"], Table):
            forms += [{"type": "string"}, {"type": "array", "items": {"type": "object"}}]
            units = forms[0]["properties"]["units"]
            forms[0]["properties"]["units"] = {"anyOf": [units, units["additionalProperties"]]}
        for key in forms[0].get("properties", {}).keys() & {"liability_correlations", "residual_correlation"}:
            forms[0]["properties"][key] = {"anyOf": [forms[0]["properties"][key], {"type": "number"}]}
        forms += [{"type": kind} for kind in schema["cls"].short_forms]
        if issubclass(schema["cls"], MeasuresSpec):
            forms.append({"type": "array", "items": {"enum": list(schema["cls"].model_fields)}})
        return forms[0] if len(forms) == 1 else {"anyOf": forms}

    def _described(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        described, texts = super().model_schema(schema), _key_docstrings(schema["cls"])
        for key, entry in described.get("properties", {}).items():
            entry.update({"description": texts[key]} if key in texts else {})
        return described

    def tuple_schema(self, schema: core_schema.TupleSchema) -> JsonSchemaValue:
        many = super().tuple_schema(schema)
        return many if "items" not in many or "$ref" in many["items"] else {"anyOf": [many, many["items"]]}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def _key_docstrings(section: type[BaseModel]) -> dict[str, str]:
    """pydantic can read these as each class is made, but that would slow every command's start."""
    texts = {}
    joined = getattr(section, "kinds", ()) if issubclass(section, AnyBlock) else ()
    parts = [part for kind in (section, *joined) for part in kind.__mro__[: kind.__mro__.index(BaseModel)]]
    for part in reversed(parts):
        if vars(sys.modules[part.__module__]).get(part.__name__) != part:  # It was put together from a list.
            continue
        for pair in pairwise(ast.iter_child_nodes(ast.parse(inspect.getsource(part)).body[0])):
            match pair:
                case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(value=ast.Constant(value=str(text))):
                    if name in section.model_fields:
                        texts[section.model_fields[name].alias or name] = inspect.cleandoc(text)
    return texts


def json_schema() -> dict[str, Any]:
    """The keys of one run, with `extends` and `runs` added."""
    schema = spec_model().model_json_schema(schema_generator=_WithShortForms)
    whole = {
        "properties": schema.pop("properties"),
        "anyOf": [{"required": schema.pop("required")}, {"required": ["calibration"]}],
    }
    own = {
        "extends": {"type": "string", "description": "A spec that this one overlays."},
        "runs": {
            "type": "object",
            "description": "Named overlays, each valued beside the base run on the same random numbers.",
            "additionalProperties": {"type": "object", "propertyNames": {"enum": list(whole["properties"])}},
        },
    }
    # A spec that extends another may give any section in part.
    keys = {"properties": {key: {} for key in whole["properties"]} | own}
    return (
        {"$schema": GenerateJsonSchema.schema_dialect}
        | schema
        | keys
        | {"if": {"required": ["extends"]}, "else": whole}
    )
