"""The console's routes: its files, which hold no secret, and its WebSocket, which asks for a token."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import suppress
from pathlib import Path

from aiohttp import WSMsgType, web

from trunking.errors import BadInput
from trunking.node.management import without_token
from zonelab.console.hub import Hub
from zonelab.console.requests import Join, read_request
from zonelab.console.roles import Seat
from zonelab.console.visit import Visit

STATIC = Path(__file__).parent / "static"
TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}
HEARTBEAT = 30.0
JOIN_TIME = 10.0
LARGEST_MESSAGE = 1 << 16
MOST_PAGES = 256

NO_LINK = "Ask the instructor for your link. The instructor's own is printed when the lab starts."
BAD_LINK = f"This link is mistyped, or is for another lab or an earlier run of this one. {NO_LINK}"


class Routes:
    def __init__(self, hub: Hub) -> None:
        self._hub = hub
        self._files = {p.relative_to(STATIC).as_posix(): p for p in STATIC.rglob("*") if p.suffix in TYPES}

    @without_token
    async def file(self, request: web.Request) -> web.Response:
        path = self._files.get(request.match_info.get("name", "index.html"))
        if path is None:
            raise web.HTTPNotFound(text="the console has no such file")
        return web.Response(
            body=path.read_bytes(), content_type=TYPES[path.suffix], charset="utf-8", headers=HEADERS
        )

    @without_token
    async def socket(self, request: web.Request) -> web.WebSocketResponse:
        if len(self._hub.pages) >= MOST_PAGES:
            raise web.HTTPServiceUnavailable(text=f"{MOST_PAGES} pages are open already")
        socket = web.WebSocketResponse(heartbeat=HEARTBEAT, max_msg_size=LARGEST_MESSAGE, timeout=0.2)
        await socket.prepare(request)
        if seat := await self._admit(socket):
            await Visit(self._hub, socket, seat).run()
        await socket.close()
        return socket

    async def _admit(self, socket: web.WebSocketResponse) -> Seat | None:
        with suppress(TimeoutError, BadInput):
            async with asyncio.timeout(JOIN_TIME):
                first = await socket.receive()
            if first.type is WSMsgType.TEXT and isinstance(join := read_request(first.data), Join):
                if seat := self._hub.keys.seat(join.token):
                    return seat
                await socket.send_json({"type": "refused", "text": BAD_LINK if join.token else NO_LINK})
        return None


def add_routes(app: web.Application, hub: Hub) -> None:
    async def running(app: web.Application) -> AsyncIterator[None]:
        task = asyncio.create_task(hub.run())
        yield
        task.cancel()
        await asyncio.wait([task])

    async def drop_pages(app: web.Application) -> None:
        for page in hub.pages:
            page.close()

    routes = Routes(hub)
    app.router.add_get("/", routes.file)
    app.router.add_get("/console/socket", routes.socket)
    app.router.add_get("/console/{name:.+}", routes.file)
    app.cleanup_ctx.append(running)
    app.on_shutdown.append(drop_pages)
