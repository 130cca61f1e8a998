"""JSON Schemas of the models that users write, and of events."""

from collections.abc import Iterable
from typing import Any

import msgspec
from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue, models_json_schema
from pydantic_core import core_schema

from trunking.actions import action_types
from trunking.events import event_types
from trunking.field_notes import field_notes
from trunking.schema import OneOrMore

Schemas = dict[str, Any]

_BOUNDS = {"gt": "exclusiveMinimum", "ge": "minimum", "le": "maximum", "lt": "exclusiveMaximum"}


class _AsWritten(GenerateJsonSchema):
    def function_before_schema(self, schema: core_schema.BeforeValidatorFunctionSchema) -> JsonSchemaValue:
        found = super().function_before_schema(schema)
        if schema["function"]["function"] is OneOrMore.func:
            return {"anyOf": [found, found["items"]]}
        return found

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        found = super().model_schema(schema)
        for key, note in field_notes(schema["cls"]).items():
            found["properties"][key]["description"] = note
        return found

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def _standard(schema: Any) -> Any:
    """Pydantic leaves a bound under its own name where a validator stands between it and the number."""
    if isinstance(schema, list):
        return [_standard(item) for item in schema]
    if isinstance(schema, dict):
        return {_BOUNDS.get(key, key): _standard(value) for key, value in schema.items()}
    return schema


def model_schemas(models: Iterable[type[BaseModel]], prefix: str) -> tuple[list[str], Schemas]:
    """The name of each model's schema, and all the schemas by name. `prefix` is where they will stand."""
    keys: list[Any] = [(model, "validation") for model in models]
    refs, whole = models_json_schema(keys, ref_template=prefix + "{model}", schema_generator=_AsWritten)
    return [refs[key]["$ref"].removeprefix(prefix) for key in keys], _standard(whole["$defs"])


def action_schemas(prefix: str, *others: type[BaseModel]) -> tuple[dict[str, str], Schemas]:
    """The same for every action, by its `do`, and for other models, by their class's name."""
    kinds = dict(sorted(action_types().items()))
    names, schemas = model_schemas([*kinds.values(), *others], prefix)
    return dict(zip([*kinds, *(model.__name__ for model in others)], names, strict=True)), schemas


def event_schemas(prefix: str) -> Schemas:
    """By each event's name."""
    kinds = dict(sorted(event_types().items()))
    refs, schemas = msgspec.json.schema_components(list(kinds.values()), ref_template=prefix + "{name}")
    return {name: schemas[ref["$ref"].removeprefix(prefix)] for name, ref in zip(kinds, refs, strict=True)}
