"""The controller's CPU for a complete one-site call over UDP, against a bare uvloop UDP echo.

Both are processes of their own, and both are kept busy by the same number of closed loops. Each loop is a
site, so no two records share a datagram. Metrics are on and scraped, and a reader follows every event.
"""

import asyncio
import socket
import sys
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import asynccontextmanager
from dataclasses import replace
from statistics import median
from typing import Any

import aiohttp
import psutil
import uvloop

from benchmarks._figures import Figure, Options, run
from benchmarks._systems import grid, layout
from protocol import isp, site_link
from protocol.datagram import ENVELOPE_SIZE, Plane, Record, envelope
from protocol.values import NORMAL_PRIORITY
from sitesim.controller_link import ControllerLink
from trunking.events.calls import CallEnded
from trunking.fleetmap.plan import Plan, Site
from trunking.node.addresses import LOOPBACK, bind
from trunking.node.core import CONTROLLER, Address, Boot, Node, site_address
from trunking.node.secrets import LINK_KEY, secret
from trunking.node.shell import Shell
from zonelab.load.usage import cpu_seconds
from zonelab.systems.local import launch

TARGET = 20
LOOPS = 64
ECHO = """
import asyncio, sys, uvloop

class Echo(asyncio.DatagramProtocol):
    def connection_made(self, transport):
        self.datagram_received = transport.sendto
        print(transport.get_extra_info("sockname")[1], flush=True)

async def main():
    await asyncio.get_running_loop().create_datagram_endpoint(Echo, local_addr=("127.0.0.1", 0))
    await asyncio.to_thread(sys.stdin.read)

uvloop.run(main())
"""


class CallingSite:
    """Request, key-up and dekey go up, each in a datagram. Assign and release come down."""

    def __init__(self, node: "Callers", site: Site, radio: int) -> None:
        self.node, self.site, self.radio = node, site, radio
        self.request = site_link.Request(
            isp.GroupVoiceRequest(NORMAL_PRIORITY, site.index + 1, radio).encode()
        )
        self.link = ControllerLink(
            node, site, lambda data: node.send(CONTROLLER, data), self._linked, self._obey
        )

    def _send(self, record: Record) -> None:
        assert self.link.session is not None
        self.link.session.send(record)
        self.node.flush()

    def _linked(self) -> None:
        if self.link.session:
            voice = site_link.pack_numbers([channel.number for channel in self.site.voice])
            self._send(site_link.Channels(self.site.control[0].number, voice))
            self.call()

    def call(self) -> None:
        self._send(self.request)

    def _obey(self, record: Record | None) -> None:
        if type(record) is site_link.Assign:
            self._send(site_link.KeyUp(record.call, self.radio))
            self._send(site_link.Dekey(record.call, self.radio))
        elif type(record) is site_link.Release:
            self.node.loops.turn(self.call)


class Loops:
    """Closed loops that can be paused, so that the two sides take turns with the machine."""

    def __init__(self) -> None:
        self.done = 0
        self._running = False
        self._paused: list[Callable[[], None]] = []

    def turn(self, again: Callable[[], None]) -> None:
        self.done += 1
        if self._running:
            again()
        else:
            self._paused.append(again)

    async def cpu_each(self, process: psutil.Process, seconds: float) -> float:
        await self._all_paused()
        cpu, done, self._running = cpu_seconds(process), self.done, True
        while self._paused:
            self._paused.pop()()
        await asyncio.sleep(seconds)
        self._running = False
        await self._all_paused()
        return (cpu_seconds(process) - cpu) / (self.done - done)

    async def _all_paused(self) -> None:
        async with asyncio.timeout(20):
            while len(self._paused) < LOOPS:
                await asyncio.sleep(0.05)
        await asyncio.sleep(0.05)  # for the last events to be published


class Callers(Node):
    def __init__(self, plan: Plan) -> None:
        super().__init__("callers", Boot(link_key=secret(LINK_KEY).encode()))
        self.loops = Loops()
        self._sites = {
            envelope(Plane.TO_SITE, site.rfss, site.id): CallingSite(self, site, 14_000_000 + site.index)
            for site in plan.sites
        }

    def on_start(self) -> None:
        for site in self._sites.values():
            site.link.connect()
        self._beat()

    def _beat(self) -> None:
        """Has the shell send what resumed loops have asked for."""
        self.after(0.02, self._beat)

    def on_datagram(self, datagram: bytes, peer: Address) -> None:
        self._sites[datagram[:ENVELOPE_SIZE]].link.receive(datagram)


class Pinger(asyncio.DatagramProtocol):
    def __init__(self) -> None:
        self.loops = Loops()

    def connection_made(self, transport: Any) -> None:
        self._ping = lambda: transport.sendto(bytes(40))
        for _ in range(LOOPS):
            self._ping()

    def datagram_received(self, data: bytes, address: Any) -> None:
        self.loops.turn(self._ping)


@asynccontextmanager
async def echo() -> AsyncIterator[tuple[Loops, psutil.Process]]:
    pipe = asyncio.subprocess.PIPE
    child = await asyncio.create_subprocess_exec(sys.executable, "-c", ECHO, stdin=pipe, stdout=pipe)
    assert child.stdout and child.stdin
    address = (LOOPBACK, int(await child.stdout.readline()))
    transport, pinger = await asyncio.get_running_loop().create_datagram_endpoint(Pinger, remote_addr=address)
    try:
        yield pinger.loops, psutil.Process(child.pid)
    finally:
        transport.close()
        child.stdin.close()
        await child.wait()


async def rounds(options: Options) -> list[tuple[float, float]]:
    plan, ended = grid(LOOPS, 28, 1, hang_time=0), 0

    def count_ends(events: list[Any]) -> None:
        nonlocal ended
        ended += sum(type(event) is CallEnded for event in events)

    with layout(options) as usual:
        played = {site_address(site.name): (LOOPBACK, 0) for site in plan.sites}
        alone = replace(usual, foreign=played, radio_processes=0, only=())
        async with launch(plan, alone, [count_ends]) as lab, echo() as echoed, aiohttp.ClientSession() as web:
            assert lab.controller.process is not None
            callers, controller = Callers(plan), psutil.Process(lab.controller.process.pid)
            shell = Shell(lab.clock)
            peers = {CONTROLLER: lab.endpoints()[CONTROLLER]}
            await shell.start(callers, None, bind(socket.SOCK_DGRAM, LOOPBACK, 0), peers)

            async def scrape() -> None:
                await asyncio.sleep(0.5)
                async with web.get(
                    f"http://{lab.controller.management}/metrics", raise_for_status=True
                ) as page:
                    await page.read()

            found = []
            for _ in range(2 if options.quick else 5):
                call, _ = await asyncio.gather(callers.loops.cpu_each(controller, 2), scrape())
                found.append((call, await echoed[0].cpu_each(echoed[1], 1)))
            await lab.drain()
            shell.close()
    if ended != callers.loops.done:
        raise RuntimeError(f"{callers.loops.done} calls were made, but the reader saw {ended} end")
    return found


def measure(options: Options) -> Iterator[Figure]:
    call, echoed = map(median, zip(*uvloop.run(rounds(options)), strict=True))
    yield Figure(
        f"Controller CPU for a call, with metrics{', records' * options.records} and events on",
        f"{call * 1e6:.0f} µs, {call / echoed:.1f} times",
        f"uvloop UDP echo, {echoed * 1e6:.1f} µs",
        f"at most {TARGET} times",
        call / echoed <= TARGET,
    )


if __name__ == "__main__":
    run(measure)
