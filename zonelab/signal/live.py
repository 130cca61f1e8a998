"""A running site's signal, on the real clock."""

import asyncio
import socket
import time

import structlog

from trunking.fleetmap.plan import Site
from trunking.node.addresses import LOOPBACK, Endpoint, bind, is_loopback
from trunking.node.core import Boot, site_address
from trunking.node.shell import Clock, Shell
from zonelab.signal.listener import SignalNode
from zonelab.signal.servers import Servers
from zonelab.signal.transmitter import Transmitter

WATCH_PERIOD = 2.0
COMPLAINT_PERIOD = 30.0

log = structlog.get_logger()


async def listen(site: Site, address: Endpoint, servers: Servers, seconds: float) -> None:
    """The site may start later, or go and return. Without it the servers send an empty band."""
    node, clock = SignalNode(site, Boot(), Transmitter(), servers.broadcast), Clock(time.time())
    shell = Shell(clock)
    client = bind(socket.SOCK_DGRAM, LOOPBACK if is_loopback(address[0]) else "0.0.0.0", 0)
    await shell.start(node, None, client, {site_address(site.name): address})
    on_air, quiet_until = None, 0.0
    try:
        while (left := seconds - clock()) > 0:
            await asyncio.sleep(min(left, WATCH_PERIOD))
            if clock() >= quiet_until and (pauses := node.counters.pop("signal_pauses", 0)):
                log.warning("the signal paused: this machine cannot keep up", times=pauses)
                quiet_until = clock() + COMPLAINT_PERIOD
            if node.transmitter.on_air != on_air:
                on_air = node.transmitter.on_air
                _say(on_air, site, address)
    finally:
        shell.close()


def _say(on_air: bool, site: Site, address: Endpoint) -> None:
    where = {"site": site.name, "at": f"{address[0]}:{address[1]}"}
    if on_air:
        log.info("the site is on the air", **where)
    else:
        log.warning("the site is not heard: start `zonelab up` with this system, or give --site-at", **where)
