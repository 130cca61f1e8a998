"""JSON Schemas, for editors to complete and check files by."""

from copy import deepcopy
from typing import Any

from trunking.fleetmap.model import Fleetmap
from trunking.json_schema import Schemas, action_schemas, event_schemas, model_schemas
from zonelab.scenario.model import ScenarioFile
from zonelab.scenario.patterns import CHOICES, RADIO_KEYS, SITE_KEYS, TALKGROUP_KEYS, message_names

PREFIX = "#/$defs/"

_REF = {"type": ["string", "integer", "null"]}


def _document(root: dict[str, Any], schemas: Schemas) -> dict[str, Any]:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **root, "$defs": schemas}


def _when(key: str, value: str, then: dict[str, Any]) -> dict[str, Any]:
    """Editors explain a mistake better from `if` than from `oneOf`."""
    return {"if": {"properties": {key: {"const": value}}, "required": [key]}, "then": then}


def fleetmap_schema() -> dict[str, Any]:
    (name,), schemas = model_schemas([Fleetmap], PREFIX)
    return _document(schemas.pop(name), schemas)


def event_schema() -> dict[str, Any]:
    schemas = event_schemas(PREFIX)
    choices = [_when("event", name, {"$ref": PREFIX + name}) for name in schemas]
    root = {"properties": {"event": {"enum": list(schemas)}}, "required": ["event"], "allOf": choices}
    return _document({"title": "Event", "type": "object", **root}, schemas)


def scenario_schema() -> dict[str, Any]:
    names, schemas = action_schemas(PREFIX, ScenarioFile, Fleetmap)
    root = schemas.pop(names.pop(ScenarioFile.__name__))
    fleetmap = {"$ref": PREFIX + names.pop(Fleetmap.__name__)}
    root["properties"]["fleetmap"]["anyOf"] = [{"type": "string"}, fleetmap]
    step = schemas["StepEntry"]
    step["properties"]["do"] = {"enum": list(names)}
    step["required"].append("do")
    step["allOf"] = [_when("do", do, {"$ref": PREFIX + name}) for do, name in names.items()]
    for name in names.values():
        schemas[name]["properties"]["at"] = {}
    events = event_schemas(PREFIX)
    for entry in (schemas["ExpectEntry"], schemas["OrderEntry"]):
        entry["properties"] |= {"event": {"enum": list(events)}, "message": {"enum": sorted(message_names())}}
        own: dict[str, Any] = {key: {} for key in entry["properties"]}
        entry["allOf"] = [_when("event", name, _pattern(name, shape, own)) for name, shape in events.items()]
    return _document(root, schemas)


def _pattern(name: str, event: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    """An event's keys as an expectation has them: none is required, and names stand for IDs."""
    keys = deepcopy(event["properties"])
    for key, shape in keys.items():
        shape.pop("default", None)
        if key in (*RADIO_KEYS, *SITE_KEYS, *TALKGROUP_KEYS):
            keys[key] = {"anyOf": [_REF, {"type": "array", "items": _REF}]} if key.endswith("s") else _REF
        elif (name, key) in CHOICES:
            keys[key] = {"enum": CHOICES[name, key]}
    return {
        "description": event.get("description", ""),
        "properties": keys | own,
        "additionalProperties": False,
    }


SCHEMAS = {"fleetmap": fleetmap_schema, "scenario": scenario_schema, "event": event_schema}
