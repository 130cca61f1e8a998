"""The web console: a system view, a radio, a dispatcher's console and an instructor's panel."""

from collections.abc import Iterable
from pathlib import Path

from aiohttp import web

from trunking.node.management import answer
from zonelab.console.catalogue import Catalogue
from zonelab.console.hub import Hub
from zonelab.console.roles import Keys, Links
from zonelab.console.routes import add_routes
from zonelab.systems.server import LabServer

__all__ = ["Links", "attach"]


def attach(
    server: LabServer, base_url: str, calls_per_hour: float = 0.0, exercises: Iterable[Path] = ()
) -> Links:
    """Add the console to a lab that is not serving yet.

    `base_url` is the lab's address as a browser has it. A reset goes back to `calls_per_hour` of traffic.
    `exercises` are files to offer beside the five that are built in.
    """
    keys = Keys(server.plan, server.token)
    add_routes(server.app, Hub(server.system, keys, Catalogue(server.plan, exercises), calls_per_hour))
    links = keys.links(base_url)

    async def show_links(request: web.Request) -> web.Response:
        return answer({"links": str(links)})

    server.app.router.add_get("/links", show_links)
    return links
