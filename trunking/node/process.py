"""The life of a node's process: bind, start, serve, stop.

Under `zonelab`, a process is supervised. It reads the fleetmap as one line of JSON, prints the ports that it
has bound, and reads a second line that gives the common start time and its peers. It stops when its input
closes, so it cannot outlive the lab.
"""

import asyncio
import json
import os
import signal
import socket
import sys
import time
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import AbstractAsyncContextManager, AsyncExitStack, asynccontextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any

import structlog
import typer
import uvloop
from aiohttp import web

from trunking.actions.base import Action, Target
from trunking.errors import ZoneError
from trunking.events.files import event_file
from trunking.fleetmap.load import load_fleetmap
from trunking.fleetmap.model import Fleetmap
from trunking.fleetmap.plan import Plan
from trunking.node.addresses import LOOPBACK, Endpoint, bind, is_loopback
from trunking.node.collector import tune_collector
from trunking.node.core import Boot, Node
from trunking.node.guard import token_for
from trunking.node.host import Host
from trunking.node.logs import configure_logs
from trunking.node.management import serve_app
from trunking.node.secrets import LINK_KEY, secret
from trunking.node.shell import Clock

HostOption = Annotated[str, typer.Option(help="The address to listen on. Beyond loopback it needs secrets.")]
SeedOption = Annotated[int, typer.Option(help="For all that is random.")]
EventsOption = Annotated[Path | None, typer.Option(metavar="FILE", help="Write events here, as JSON Lines.")]
SupervisedOption = Annotated[bool, typer.Option(hidden=True)]

log = structlog.get_logger()

# Runs for as long as the nodes do. It is entered before they start, and may add routes and listeners.
Extension = Callable[[Host, web.Application], AbstractAsyncContextManager[None]]


@dataclass
class Process:
    role: Target
    host: str
    port: int  # of management, over TCP
    make_nodes: Callable[[Boot], Sequence[Node]]
    served: dict[str, int] = field(default_factory=dict)  # the UDP port of each node that has one
    peers: dict[str, Endpoint] = field(default_factory=dict)
    first_actions: list[Action] = field(default_factory=list)
    extensions: list[Extension] = field(default_factory=list)
    seed: int = 0
    events: Path | None = None


def run_process(system: str, supervised: bool, describe: Callable[[Plan], Process]) -> None:
    try:
        orders = json.loads(sys.stdin.readline() or sys.exit(0)) if supervised else {}
        plan = Plan(Fleetmap.model_validate(orders["fleetmap"]) if supervised else load_fleetmap(system))
        process = describe(plan)
        configure_logs(process.role.value, "warning" if supervised else "info")
        uvloop.run(_run(plan, process, supervised, orders.get("or_free", False)))
    except ZoneError as error:
        if not supervised:
            raise
        print(json.dumps({"error": str(error), "status": error.exit_status}), flush=True)
        sys.exit(error.exit_status)


async def _run(plan: Plan, process: Process, supervised: bool, or_free: bool) -> None:
    token = token_for(process.host)
    far = next(
        (host for host, _ in [(process.host, 0), *process.peers.values()] if not is_loopback(host)), None
    )
    link_key = "" if process.role is Target.RADIOS else secret(LINK_KEY, far)
    served = {
        name: bind(socket.SOCK_DGRAM, process.host, port, or_free) for name, port in process.served.items()
    }
    management = bind(socket.SOCK_STREAM, process.host, process.port, or_free)
    ports = {name: sock.getsockname()[1] for name, sock in served.items()}
    address = f"{process.host}:{management.getsockname()[1]}"

    start: dict[str, Any] = {"origin": time.time()}
    if supervised:
        print(json.dumps({"management": address, "nodes": ports}), flush=True)
        start = json.loads(sys.stdin.readline() or sys.exit(0))
    peers = {name: (host, port) for name, (host, port) in start.get("peers", process.peers).items()}
    boot = Boot(process.seed, os.urandom(16), start.get("calendar", start["origin"]), link_key.encode())
    nodes = process.make_nodes(boot)
    host = Host(plan, process.role, list(nodes), Clock(start["origin"]))
    host.ports = {node.name: ports.get(node.name, 0) for node in nodes}
    app = host.app(token)

    async with AsyncExitStack() as stack:
        stopping = await stack.enter_async_context(_stop_signals(supervised))
        if process.events:
            host.listeners.append(stack.enter_context(event_file(process.events)))
        for extension in process.extensions:
            await stack.enter_async_context(extension(host, app))
        stack.callback(host.close)
        for node in nodes:
            client = bind(socket.SOCK_DGRAM, "0.0.0.0" if far else LOOPBACK, 0) if peers else None
            await host.shell.start(node, served.get(node.name), client, peers)
        for action in process.first_actions:
            await host.act(action)
        stack.push_async_callback((await serve_app(app, management)).cleanup)
        stack.callback(host.close)  # first, so that readers get the last events
        tune_collector()
        log.info("started", management=address, udp=ports)
        if supervised:
            print(json.dumps({"started": True}), flush=True)
        await stopping.wait()


@asynccontextmanager
async def _stop_signals(supervised: bool) -> AsyncIterator[asyncio.Event]:
    loop, stopping = asyncio.get_running_loop(), asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        loop.add_signal_handler(number, stopping.set)

    def on_input_closed() -> None:
        loop.remove_reader(sys.stdin.fileno())
        stopping.set()

    if supervised:
        loop.add_reader(sys.stdin.fileno(), on_input_closed)
    yield stopping
