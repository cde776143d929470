"""The JSON Schema of the spec, for editors."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from alm_cli.spec.curve import SpreadSpec
from alm_cli.spec.measures import MeasuresSpec
from alm_cli.spec.run import RunSpec
from alm_cli.spec.tables import Table


class _WithShortForms(GenerateJsonSchema):
    """Adds the shorter ways of writing things, which the models accept before they validate."""

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        forms = [super().model_schema(schema)]
        if issubclass(schema["cls"], Table):
            forms += [{"type": "string"}, {"type": "array", "items": {"type": "object"}}]
            units = forms[0]["properties"]["units"]
            forms[0]["properties"]["units"] = {"anyOf": [units, units["additionalProperties"]]}
        for key in forms[0].get("properties", {}).keys() & {"liability_correlations", "residual_correlation"}:
            forms[0]["properties"][key] = {"anyOf": [forms[0]["properties"][key], {"type": "number"}]}
        if schema["cls"] is SpreadSpec:
            forms.append({"type": "number"})
        if schema["cls"] is MeasuresSpec:
            forms.append({"type": "array", "items": {"enum": list(MeasuresSpec.model_fields)}})
        return forms[0] if len(forms) == 1 else {"anyOf": forms}

    def tuple_schema(self, schema: core_schema.TupleSchema) -> JsonSchemaValue:
        many = super().tuple_schema(schema)
        return many if "items" not in many or "$ref" in many["items"] else {"anyOf": [many, many["items"]]}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def json_schema() -> dict[str, Any]:
    schema = RunSpec.model_json_schema(schema_generator=_WithShortForms)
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
