"""The management port: actions in, state and events out. A node and a whole lab serve the same routes."""

import socket
from collections.abc import Callable
from contextlib import aclosing, suppress
from math import floor
from typing import Any, Protocol, TypeVar

import msgspec
import structlog
from aiohttp import web
from aiohttp.typedefs import Handler

from trunking.actions import action_types, parse_action
from trunking.actions.base import Action
from trunking.errors import BadInput, CannotRun, suggestion
from trunking.events import encode_lines, event_types
from trunking.events.base import EventsLost
from trunking.fleetmap.plan import Plan
from trunking.node.feed import Feed
from trunking.node.guard import check_origin, check_token

LARGEST_BODY = 1 << 20
MOST_READERS = 256

H = TypeVar("H", bound=Callable[..., Any])
log = structlog.get_logger()

# These import every class. Left to the first request, that would stall a node that is on the air.
action_types()
event_types()


class Managed(Protocol):
    plan: Plan
    feed: Feed

    async def act(self, action: Action) -> Any: ...
    async def state(self, detail: bool = False) -> dict[str, Any]: ...
    def health(self) -> dict[str, Any]: ...


def without_token(handler: H) -> H:
    """Marks a route that is open, or that checks a token of its own."""
    handler.without_token = True  # type: ignore[attr-defined]
    return handler


def answer(data: Any, status: int = 200) -> web.Response:
    return web.Response(body=msgspec.json.encode(data), status=status, content_type="application/json")


async def json_body(request: web.Request) -> Any:
    try:
        return msgspec.json.decode(await request.read())
    except (msgspec.DecodeError, RecursionError, UnicodeError) as error:
        raise BadInput(f"the body is not JSON: {error}") from None


def flag(request: web.Request, name: str, default: bool = False) -> bool:
    value = request.query.get(name, str(default)).casefold()
    if value not in ("", "1", "true", "0", "false"):
        raise BadInput(f"`{name}` is true or false, not '{value:.40}'")
    return value in ("", "1", "true")


class Routes:
    def __init__(self, managed: Managed, more_paths: dict[str, Any]) -> None:
        self._managed = managed
        self._more_paths = more_paths
        self._description: dict[str, Any] = {}
        self._readers = 0

    @without_token
    async def health(self, request: web.Request) -> web.Response:
        return answer({"ok": True})

    async def about(self, request: web.Request) -> web.Response:
        return answer({**self._managed.health(), "events": self._managed.feed.end})

    async def fleetmap(self, request: web.Request) -> web.Response:
        return answer(self._managed.plan.fleetmap.model_dump(mode="json", exclude_unset=True))

    async def state(self, request: web.Request) -> web.Response:
        return answer(await self._managed.state(flag(request, "detail")))

    async def openapi(self, request: web.Request) -> web.Response:
        from trunking.node.openapi import describe  # few nodes are ever asked

        self._description = self._description or describe(_paths(request.app), self._more_paths)
        return answer(self._description)

    async def act(self, request: web.Request) -> web.Response:
        if do := request.match_info.get("do"):
            if do not in action_types():
                raise web.HTTPNotFound(text=f"there is no action '{do:.60}'{suggestion(do, action_types())}")
            keys = await json_body(request) if await request.read() else {}
            if not isinstance(keys, dict) or keys.setdefault("do", do) != do:
                raise BadInput(f"the body should be an object with the keys of {do}")
        else:
            keys = await json_body(request)
        action, t = parse_action(keys, self._managed.plan.names), self._managed.health()["t"]
        return answer({"t": floor(t * 1e6) / 1e6, "result": await self._managed.act(action)})

    async def events(self, request: web.Request) -> web.StreamResponse:
        feed, known = self._managed.feed, event_types()
        since, follow = request.query.get("since", str(feed.end)), flag(request, "follow", True)
        if not (since.isdecimal() and len(since) < 20):
            raise BadInput(f"`since` is an event's number, not '{since:.40}'")
        names = list(filter(None, request.query.get("only", "").split(",")))
        if unknown := [name for name in names if name not in known]:
            raise BadInput(f"there is no event '{unknown[0]:.60}'{suggestion(unknown[0], known)}")
        if self._readers >= MOST_READERS:
            raise web.HTTPServiceUnavailable(text=f"{MOST_READERS} readers are following events already")
        wanted = {EventsLost, *(known[name] for name in names or known)}
        response = web.StreamResponse(headers={"Content-Type": "application/x-ndjson"})
        self._readers += 1
        try:
            await response.prepare(request)
            with suppress(ConnectionError):
                if not follow:
                    await response.write(
                        encode_lines([e for e in feed.since(int(since)) if type(e) in wanted])
                    )
                    return response
                async with aclosing(feed.follow(int(since))) as batches:  # type: ignore[type-var]
                    async for batch in batches:
                        if request.transport is None:
                            break
                        await response.write(encode_lines([e for e in batch if type(e) in wanted]))
        finally:
            self._readers -= 1
        return response


def _paths(app: web.Application) -> list[str]:
    return [resource.canonical for resource in app.router.resources()]


def _cause(request: web.Request, error: web.HTTPError) -> str | None:
    if error is not request.match_info.http_exception:
        return error.text
    if isinstance(error, web.HTTPMethodNotAllowed):
        return f"{request.path:.200} takes {' or '.join(sorted(error.allowed_methods))}, not {error.method}"
    hint = suggestion(request.path[:200], _paths(request.app)) or "; /openapi.json lists what there is"
    return f"there is nothing at {request.path:.200}{hint}"


def make_app(managed: Managed, token: str, more_paths: dict[str, Any] | None = None) -> web.Application:
    """`more_paths` describes, as OpenAPI does, the public routes that the caller adds."""

    @web.middleware
    async def guarded(request: web.Request, handler: Handler) -> web.StreamResponse:
        try:
            check_origin(request, token)
            if not getattr(request.match_info.handler, "without_token", False):
                check_token(request, token)
            return await handler(request)
        except web.HTTPError as error:
            return answer({"error": _cause(request, error)}, error.status)
        except (BadInput, CannotRun) as error:
            return answer({"error": str(error)}, 400 if isinstance(error, BadInput) else 503)
        except (web.HTTPException, ConnectionError):
            raise
        except Exception:
            log.exception("internal error", path=request.path)
            return answer({"error": "internal error; the log has the details"}, 500)

    routes = Routes(managed, more_paths or {})
    app = web.Application(middlewares=[guarded], client_max_size=LARGEST_BODY)
    app.router.add_get("/healthz", routes.health)
    app.router.add_get("/about", routes.about)
    app.router.add_get("/fleetmap", routes.fleetmap)
    app.router.add_get("/state", routes.state)
    app.router.add_get("/events", routes.events)
    app.router.add_get("/openapi.json", routes.openapi)
    app.router.add_post("/actions", routes.act)
    app.router.add_post("/actions/{do}", routes.act)
    return app


async def serve_app(app: web.Application, sock: socket.socket) -> web.AppRunner:
    """There is no access log, so a token in a link is written nowhere."""
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.2)
    await runner.setup()
    await web.SockSite(runner, sock).start()
    return runner
