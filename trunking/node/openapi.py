"""The OpenAPI description of a management port, made from the classes of the actions and events."""

from collections.abc import Collection
from typing import Any

from trunking.actions import action_types
from trunking.json_schema import action_schemas, event_schemas

PREFIX = "#/components/schemas/"
API_VERSION = "1"


def ref(name: str) -> dict[str, str]:
    return {"$ref": PREFIX + name}


def record(**properties: Any) -> dict[str, Any]:
    """An object that has all these keys, and may gain others. A bare word is a type."""
    shapes = {key: {"type": shape} if isinstance(shape, str) else shape for key, shape in properties.items()}
    return {"type": "object", "properties": shapes, "required": list(properties)}


def _content(schema: Any, media: str = "application/json") -> dict[str, Any]:
    return {"content": {media: {"schema": schema}}}


def operation(
    name: str, summary: str, answer: Any, body: Any = None, media: str = "application/json", **more: Any
) -> dict[str, Any]:
    responses = {
        "200": {"description": "Success.", **_content(answer, media)},
        "default": {"description": "A failure, and its cause.", **_content(ref("Error"))},
    }
    request = {"requestBody": {"required": True, **_content(body)}} if body else {}
    return {"operationId": name, "summary": summary, **request, "responses": responses, **more}


def _query(name: str, kind: str, description: str) -> dict[str, Any]:
    return {"name": name, "in": "query", "schema": {"type": kind}, "description": description}


def _reading_paths() -> dict[str, Any]:
    about = record(role="string", system="string", t="number", events="integer")
    state_keys = [_query("detail", "boolean", "List every radio.")]
    event_keys = [
        _query("since", "integer", "The number of the first event. By default, the next to happen."),
        _query("only", "string", "Names of events, with commas between."),
        _query("follow", "boolean", "False ends the answer with the events so far."),
    ]
    operations = {
        "/healthz": operation("health", "Whether it is up.", record(ok="boolean"), security=[]),
        "/openapi.json": operation("openapi", "This description.", {"type": "object"}),
        "/about": operation("about", "Its role, time, UDP addresses and next event's number.", about),
        "/fleetmap": operation("fleetmap", "The fleetmap that it started with.", {"type": "object"}),
        "/state": operation("state", "A snapshot.", record(t="number"), parameters=state_keys),
        "/events": operation(
            "events",
            "Events, one to a line.",
            ref("Event"),
            media="application/x-ndjson",
            parameters=event_keys,
        ),
        "/metrics": operation("metrics", "For Prometheus.", {"type": "string"}, media="text/plain"),
    }
    return {path: {"get": described} for path, described in operations.items()}


def _one_of(key: str, names: dict[str, str]) -> dict[str, Any]:
    mapping = {value: PREFIX + name for value, name in names.items()}
    return {
        "oneOf": [ref(name) for name in names.values()],
        "required": [key],
        "discriminator": {"propertyName": key, "mapping": mapping},
    }


def describe(served: Collection[str], more_paths: dict[str, Any]) -> dict[str, Any]:
    """`served` are the paths that this port has."""
    actions, schemas = action_schemas(PREFIX)
    events = event_schemas(PREFIX)
    schemas |= {f"event.{name}": schema for name, schema in events.items()} | {
        "Action": _one_of("do", actions),
        "Event": _one_of("event", {name: f"event.{name}" for name in events}),
        "Answer": record(t={"type": "number", "description": "The time just before the action."}, result={}),
        "Error": record(error="string"),
    }
    paths = {path: item for path, item in _reading_paths().items() if path in served} | more_paths
    paths["/actions"] = {"post": operation("act", "Carry out any action.", ref("Answer"), ref("Action"))}
    for do, name in actions.items():
        summary, tags = schemas[name].get("description", "").split("\n")[0], [action_types()[do].TARGET.value]
        paths[f"/actions/{do}"] = {
            "post": operation(f"do_{do}", summary, ref("Answer"), ref(name), tags=tags)
        }
    return {
        "openapi": "3.1.0",
        "info": {"title": "zonectl", "version": API_VERSION, "description": "Steer and watch a P25 system."},
        "paths": paths,
        "components": {
            "schemas": schemas,
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
        "security": [{}, {"token": []}],
    }
