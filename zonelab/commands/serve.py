import asyncio
import socket
import sys
import time
from math import inf
from pathlib import Path
from typing import Annotated

import typer

from trunking.cli import SystemArgument
from trunking.events.files import event_file
from trunking.fleetmap.load import load_fleetmap
from trunking.fleetmap.plan import Plan
from trunking.node.addresses import CONTROLLER_PORT, FIRST_SITE_PORT, LAB_PORT, LOOPBACK, RADIOS_PORT, bind
from trunking.node.core import Boot
from trunking.node.guard import token_for
from trunking.node.process import EventsOption, HostOption
from trunking.node.shell import Clock
from zonelab.capture.record import without_datagrams
from zonelab.commands._catching_up import keep_caught_up
from zonelab.console import attach
from zonelab.records import RecordsOption, keep_records
from zonelab.systems.remote import RemoteSystem
from zonelab.systems.running import run_lab
from zonelab.systems.server import LabServer

USUAL_NODES = [f"{LOOPBACK}:{port}" for port in (CONTROLLER_PORT, FIRST_SITE_PORT, RADIOS_PORT)]


def command(
    system: SystemArgument,
    node: Annotated[
        list[str] | None,
        typer.Option(
            metavar="HOST:PORT",
            help="A management port; repeat it for each process. By default, the usual three on loopback.",
        ),
    ] = None,
    host: HostOption = LOOPBACK,
    port: Annotated[int, typer.Option(min=0, max=65535, help="The HTTP port. 0 is any free one.")] = LAB_PORT,
    url: Annotated[str | None, typer.Option(help="The address by which browsers reach this port.")] = None,
    calls_per_hour: Annotated[float, typer.Option(min=0, help="The traffic that a reset goes back to.")] = 0,
    exercise: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="An exercise of your own for the console. Repeatable."),
    ] = None,
    records: RecordsOption = None,
    events: EventsOption = None,
) -> None:
    """Serve the console and the HTTP API for nodes that you run yourself, in any order."""
    plan, token = Plan(load_fleetmap(system)), token_for(host)

    async def run() -> None:
        with (
            bind(socket.SOCK_STREAM, host, port) as sock,
            event_file(events) as write,
            keep_records(records) as kept,
        ):
            origin = time.time()
            lab = RemoteSystem(plan, node or USUAL_NODES, Clock(origin), Boot(calendar=origin), history=False)
            lab.listeners.append(without_datagrams(write))
            kept.attach(lab)
            server = LabServer(lab, token)
            address = url or f"http://{'localhost' if host == '0.0.0.0' else host}:{sock.getsockname()[1]}"
            try:
                links = attach(server, address, calls_per_hour, exercise or ())
                lab.start()
                async with server.serving(sock):
                    # Output that is not a terminal is probably a log, and the links carry tokens.
                    hidden = f"Lab: {address}  `zonelab links` prints the console's links."
                    print(links if sys.stdout.isatty() else hidden, flush=True)
                    await asyncio.gather(lab.run_until(inf), keep_caught_up(lab))
            finally:
                await lab.close()

    run_lab(run())
