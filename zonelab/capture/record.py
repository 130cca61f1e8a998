"""`--pcap`: all that every site sends and receives, as a packet capture."""

import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from operator import attrgetter
from pathlib import Path
from typing import Annotated, BinaryIO

import typer
from msgspec.structs import astuple

from trunking.errors import ZoneError
from trunking.events.base import Event
from trunking.events.sites import Datagram
from trunking.fleetmap.plan import Plan
from trunking.node.addresses import CONTROLLER_PORT, FIRST_SITE_PORT, LOOPBACK, RADIOS_PORT, Endpoint
from trunking.node.core import CONTROLLER, Boot, site_address
from trunking.outputs import open_output
from zonelab.capture.pcap import FILE_HEADER, Packet
from zonelab.systems.base import Listener, System
from zonelab.systems.remote import RemoteSystem
from zonelab.systems.virtual import VirtualSystem

PcapOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Capture every datagram, for Wireshark or zonelab decode.")
]

TAP = "pcap"


class PcapWriter:
    """Writes `datagram` events as IPv4 packets. A node with no real address gets its usual one."""

    def __init__(self, file: BinaryIO, plan: Plan, calendar: float, known: dict[str, Endpoint]) -> None:
        self._file = file
        self._calendar = calendar
        file.write(FILE_HEADER)
        self._addresses = {site_address(s.name): (LOOPBACK, FIRST_SITE_PORT + s.index) for s in plan.sites}
        self._addresses |= {CONTROLLER: (LOOPBACK, CONTROLLER_PORT)}
        for name, (host, port) in known.items():
            with suppress(OSError):
                self._addresses[name] = (socket.gethostbyname(host), port)
        self._next_port = RADIOS_PORT

    def _address(self, peer: str) -> Endpoint:
        if peer not in self._addresses:
            host, _, port = peer.rpartition(":")
            if port.isdecimal() and host.replace(".", "").isdecimal():
                return host, int(port)
            self._addresses[peer] = (LOOPBACK, self._next_port)
            self._next_port += 1
        return self._addresses[peer]

    def write(self, datagrams: list[Datagram]) -> None:
        for event in datagrams:
            site, peer = self._address(site_address(event.site)), self._address(event.peer)
            ends = (site, peer) if event.sent else (peer, site)
            self._file.write(Packet(self._calendar + event.t, *ends, bytes.fromhex(event.hex)).encode())
        self._file.flush()


@asynccontextmanager
async def capture(system: System, path: Path | None) -> AsyncIterator[None]:
    """Capture a system that has just started, from its first datagram. With no path it does nothing."""
    if path is None:
        yield
        return
    held: list[Datagram] = []
    writer: PcapWriter | None = None

    def listen(events: list[Event]) -> None:
        held.extend(event for event in events if type(event) is Datagram)
        if writer and held:
            writer.write(held)
            held.clear()

    with open_output(path) as file:
        system.listeners.append(listen)
        try:
            first = await system.tap(TAP, earlier=True)
            await system.drain()
            writer = PcapWriter(file, system.plan, _calendar(system), system.endpoints())
            writer.write(_merged(first, held))
            held.clear()
            yield
        finally:
            with suppress(ZoneError):
                await system.tap(TAP, on=False)
                await system.drain()
            system.listeners.remove(listen)


def without_datagrams(listener: Listener) -> Listener:
    """A capture, a ladder or an open console taps the sites, which should not swell a file of events."""
    return lambda events: listener([event for event in events if type(event) is not Datagram])


def _merged(first: list[Datagram], tapped: list[Datagram]) -> list[Datagram]:
    """In order of time. The two overlap if another tap was on before ours."""
    had = {astuple(event) for event in first}
    return sorted(first + [event for event in tapped if astuple(event) not in had], key=attrgetter("t"))


def _calendar(system: System) -> float:
    if isinstance(system, RemoteSystem):
        return system.overseer.boot.calendar
    return (system.simulation.overseer.boot if isinstance(system, VirtualSystem) else Boot()).calendar
