"""The management port: actions in, state and events out. A node and a whole lab serve the same routes."""

import socket
from collections.abc import Callable
from contextlib import aclosing, suppress
from typing import Any, Protocol, TypeVar

import msgspec
import structlog
from aiohttp import web
from aiohttp.typedefs import Handler

from trunking.actions import parse_action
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
    def __init__(self, managed: Managed) -> None:
        self._managed = managed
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

    async def act(self, request: web.Request) -> web.Response:
        action = parse_action(await json_body(request), self._managed.plan.names)
        return answer({"result": await self._managed.act(action)})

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


def make_app(managed: Managed, token: str) -> web.Application:
    @web.middleware
    async def guarded(request: web.Request, handler: Handler) -> web.StreamResponse:
        try:
            check_origin(request, token)
            if not getattr(request.match_info.handler, "without_token", False):
                check_token(request, token)
            return await handler(request)
        except web.HTTPError as error:
            return answer({"error": error.text}, error.status)
        except (BadInput, CannotRun) as error:
            return answer({"error": str(error)}, 400 if isinstance(error, BadInput) else 503)
        except (web.HTTPException, ConnectionError):
            raise
        except Exception:
            log.exception("internal error", path=request.path)
            return answer({"error": "internal error; the log has the details"}, 500)

    routes = Routes(managed)
    app = web.Application(middlewares=[guarded], client_max_size=LARGEST_BODY)
    app.router.add_get("/healthz", routes.health)
    app.router.add_get("/about", routes.about)
    app.router.add_get("/fleetmap", routes.fleetmap)
    app.router.add_get("/state", routes.state)
    app.router.add_get("/events", routes.events)
    app.router.add_post("/actions", routes.act)
    return app


async def serve_app(app: web.Application, sock: socket.socket) -> web.AppRunner:
    """There is no access log, so a token in a link is written nowhere."""
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.2)
    await runner.setup()
    await web.SockSite(runner, sock).start()
    return runner
