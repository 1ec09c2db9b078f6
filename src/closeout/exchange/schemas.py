"""JSON Schemas of the project's YAML, generated from the models.

An editor must not underline what closeout accepts. So the schemas allow the models' short forms,
and allow a number or `no` wherever text is meant, as closeout reads every value as typed.
"""

from __future__ import annotations

import inspect
from typing import Any, Literal

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue, models_json_schema

from closeout.records import sections
from closeout.records.settings import Settings

__all__ = ["schema"]

# The newest draft that every YAML editor reads.
_DIALECT = "http://json-schema.org/draft-07/schema#"
_SCALAR = ["string", "number", "boolean"]


def schema(name: Literal["records", "project"]) -> JsonSchemaValue:
    """Return the schema of any YAML file of a mission, or that of `closeout.yaml`."""
    types = {section: sections.record_type(section) for section in sections.section_names()}
    references, shared = models_json_schema(
        [(model, "validation") for model in (types.values() if name == "records" else [Settings])],
        by_alias=True,
        ref_template="#/definitions/{model}",
        schema_generator=_Generator,
    )
    if name == "project":
        top: JsonSchemaValue = {"allOf": [references[Settings, "validation"]]}
    else:
        listed = {s: _section(s, references[model, "validation"]) for s, model in types.items()}
        top = {"type": ["object", "null"], "properties": listed, "additionalProperties": False}
    return {"$schema": _DIALECT, "title": f"closeout {name}", **top, "definitions": shared["$defs"]}


def _section(name: str, record: JsonSchemaValue) -> JsonSchemaValue:
    described = {"description": (sections.record_type(name).__doc__ or "").partition("\n")[0]}
    if name == sections.APPROVAL:
        return described | {"allOf": [record]}
    if name in sections.LISTED:
        return described | {"type": ["array", "null"], "items": record}
    return described | {"type": ["object", "null"], "additionalProperties": record}


class _Generator(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def str_schema(self, schema: Any) -> JsonSchemaValue:
        return super().str_schema(schema) | {"type": _SCALAR}

    def float_schema(self, schema: Any) -> JsonSchemaValue:
        return super().float_schema(schema) | {"type": ["number", "string"]}

    def tuple_schema(self, schema: Any) -> JsonSchemaValue:
        generated = super().tuple_schema(schema)
        if "prefixItems" in generated:
            generated["items"] = generated.pop("prefixItems")
        return generated

    def dict_schema(self, schema: Any) -> JsonSchemaValue:
        """Keys are left to `check`, since editors know no letters beyond ASCII in a pattern."""
        return {
            "type": "object",
            "additionalProperties": self.generate_inner(schema["values_schema"]),
        }

    def function_before_schema(self, schema: Any) -> JsonSchemaValue:
        """A validator that runs first is there to accept some shorter or looser form."""
        full = super().function_before_schema(schema)
        function = schema["function"]["function"]
        if function.__name__ == "_listed":
            return {"anyOf": [full, {"allOf": [full["items"]], "not": {"type": "array"}}]}
        if "enum" in full:
            return {"anyOf": [full, {"type": "string", "pattern": _in_any_case(full["enum"])}]}
        if function.__name__.endswith("_alone"):
            return full | {"type": ["object", "array", *_SCALAR]}
        is_short_form = "$ref" in full and not inspect.ismethod(function)
        return {"anyOf": [full, {"type": _SCALAR}]} if is_short_form else full

    def model_schema(self, schema: Any) -> JsonSchemaValue:
        generated = super().model_schema(schema)
        for name, field in generated.get("properties", {}).items():
            # A key left empty counts as absent, and a null default is noise in a tooltip.
            if field.get("default", 0) is None:
                del field["default"]
            elif name not in generated.get("required", ()) and "type" in field:
                field["type"] = [*_as_list(field["type"]), "null"]
        return generated


def _as_list(kind: str | list[str]) -> list[str]:
    return [kind] if isinstance(kind, str) else [name for name in kind if name != "null"]


def _in_any_case(choices: list[str]) -> str:
    def either(mark: str) -> str:
        return "[- ]" if mark == "-" else f"[{mark.upper()}{mark.lower()}]"

    spelt = [*choices, *(["review-of-design"] if "review" in choices else [])]
    return "^(" + "|".join("".join(map(either, choice)) for choice in spelt) + ")$"
