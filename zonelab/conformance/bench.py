"""A whole system that runs at the pace of the wall clock, with a real UDP port for the radio under test."""

import asyncio
import socket
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from protocol.contents import BAD_BLOCK, Part, contents
from protocol.datagram import ENVELOPE_SIZE, Plane, envelope
from protocol.layout import MalformedError
from trunking.fleetmap.plan import Plan
from trunking.node.addresses import LOOPBACK, Endpoint, bind
from trunking.node.core import Address, Boot, Node, site_address
from zonelab.capture.record import capture
from zonelab.conformance.subject import Subject, started
from zonelab.conformance.system import RADIO, RFSS, SITE, SITE_ID, TALKGROUP
from zonelab.systems.virtual import VirtualSystem

TICK = 0.02
LONGEST_STEP = 0.25  # if this process stalls, the system waits with it, so that the radio is not blamed
WARM_UP = 5.0
WATCH = 1.5  # for something that must not happen
MOST_ENTRIES = 20_000
MOST_PORTS = 16

SENT, HEARD, SAID, TOLD = "radio sent", "site sent", "radio said", "radio told"


class Failed(Exception):
    """The radio did not do what a case requires."""


@dataclass(slots=True)
class Entry:
    t: float
    kind: str
    text: str  # a line, or a message's name
    part: Part | None = None


class Gateway(Node):
    """Stands in the virtual network for one of the radio's sockets."""

    def __init__(self, address: Endpoint, deliver: Callable[[bytes, Endpoint], None]) -> None:
        super().__init__(f"{address[0]}:{address[1]}", Boot())
        self._address, self._deliver = address, deliver

    def on_datagram(self, datagram: bytes, peer: Address) -> None:
        self._deliver(datagram, self._address)


class Bench:
    subject: Subject

    def __init__(self, plan: Plan, sock: socket.socket, patience: float) -> None:
        self.plan = plan
        self.site = plan.sites[0]
        self.system = VirtualSystem(plan)
        self.log: list[Entry] = []
        self.rewrite: Callable[[bytes], bytes] = bytes  # for all that the radio is sent; empty loses it
        self._simulation = self.system.simulation
        self._socket, self._patience = sock, patience
        self._gateways: dict[Endpoint, Gateway] = {}
        self._since = 0  # expectations look at the log from here on
        self._stepped = time.monotonic()

    @property
    def now(self) -> float:
        return self._simulation.now - WARM_UP

    def note(self, kind: str, text: str, part: Part | None = None) -> None:
        if len(self.log) < MOST_ENTRIES:
            self.log.append(Entry(self.now, kind, text, part))

    # What a case does. Expectations that follow look only at what comes after.

    def do(self, do: str, /, **keys: Any) -> None:
        self._since = len(self.log)
        self._simulation.do(do, **keys)

    def at_site(self, do: str, /, **keys: Any) -> None:
        self.do(do, site=SITE, **keys)

    def tell(self, line: str) -> None:
        self._since = len(self.log)
        self.note(TOLD, line)
        self.subject.tell(line)

    # What it expects.

    def found(self, kind: str, pattern: str) -> list[Entry]:
        """`pattern` may have `*` in it, and `|` between alternatives."""
        choices, recent = list(filter(None, pattern.split("|"))), self.log[self._since :]
        return [e for e in recent if e.kind == kind and any(fnmatchcase(e.text, each) for each in choices)]

    async def until(self, done: Callable[[], object], wanted: str, limit: float) -> None:
        end = self.now + limit
        while not done():
            if self.now > end:
                raise Failed(f"expected {wanted} within {limit:g} s")
            await self._step(done)

    async def sends(self, name: str, count: int = 1, extra: float = 0.0, **fields: int) -> None:
        """The radio sends a message, `count` times, and its fields are right."""
        wanted = f"the radio to send {name}" + (f" {count} times" if count > 1 else "")
        await self.until(lambda: len(self.found(SENT, name)) >= count, wanted, self._patience + extra)
        part = self.found(SENT, name)[count - 1].part
        assert part is not None
        values = {"frequency": part.frequency, **part.fields}
        for key, value in fields.items():
            if values.get(key) != value:
                raise Failed(f"{part.name} has {key} = {values.get(key)}, but should have {value}")

    async def is_sent(self, name: str) -> None:
        await self.until(lambda: self.found(HEARD, name), f"{name} to reach the radio", self._patience)

    async def says(self, line: str, extra: float = 0.0) -> None:
        await self.until(
            lambda: self.found(SAID, line), f"the radio to print '{line}'", self._patience + extra
        )

    async def never(self, why: str, sends: str = "", says: str = "", seconds: float = WATCH) -> None:
        end = self.now + seconds
        while not (wrong := self.found(SENT, sends) + self.found(SAID, says)):
            if self.now >= end:
                return
            await self._step()
        did = f"sent {wrong[0].text}" if wrong[0].kind == SENT else f"printed '{wrong[0].text}'"
        raise Failed(f"the radio {did} {why}")

    async def pause(self, seconds: float) -> None:
        """Let what is on its way arrive, and disregard it."""
        await self.never("", seconds=seconds)
        self._since = len(self.log)

    # Carrying datagrams.

    async def _step(self, done: Callable[[], object] = bool) -> None:
        gone = self.subject.exited.is_set()
        await asyncio.sleep(TICK)
        now = time.monotonic()
        elapsed, self._stepped = now - self._stepped, now
        with suppress(BlockingIOError):
            for _ in range(MOST_ENTRIES):
                self._from_radio(*self._socket.recvfrom(65536))
        self._simulation.run(min(elapsed, LONGEST_STEP))
        if gone and not done():
            raise Failed(f"the radio exited, with status {self.subject.transport.get_returncode()}")
        if len(self.log) >= MOST_ENTRIES:
            raise Failed(f"the radio sent or printed more than {MOST_ENTRIES} messages and lines")

    def _from_radio(self, datagram: bytes, address: Endpoint) -> None:
        if address not in self._gateways:
            if len(self._gateways) == MOST_PORTS:
                raise Failed("the radio keeps changing its port; a lease belongs to one socket")
            self._gateways[address] = Gateway(address, self._to_radio)
            self._simulation.network.add(self._gateways[address])
        gateway = self._gateways[address]
        gateway.send(site_address(SITE), datagram)
        self._simulation.network.collect(gateway)
        right = envelope(Plane.UPLINK, RFSS, SITE_ID)
        try:
            if datagram[:ENVELOPE_SIZE] != right:
                raise MalformedError(f"its envelope should be {right.hex().upper()}")
            for part in contents(datagram).parts:
                self.note(SENT, part.name, part)
                if part.name == BAD_BLOCK:
                    raise MalformedError(part.problem)
        except MalformedError as error:
            raise Failed(f"the radio sent a bad datagram, {datagram[:40].hex().upper()}: {error}") from None

    def _to_radio(self, datagram: bytes, address: Endpoint) -> None:
        datagram = self.rewrite(datagram)
        if not datagram:
            return
        with suppress(OSError):
            self._socket.sendto(datagram, address)
        for part in contents(datagram).parts:
            self.note(HEARD, part.name, part)


@asynccontextmanager
async def bench_for(
    command: list[str], plan: Plan, patience: float, pcap: Path | None
) -> AsyncIterator[Bench]:
    """No time passes in the system, and so the radio is not answered, until the case first waits."""
    with bind(socket.SOCK_DGRAM, LOOPBACK, 0) as sock:
        bench, port = Bench(plan, sock, patience), sock.getsockname()[1]
        settings = {
            "site": f"{LOOPBACK}:{port}",
            "host": LOOPBACK,
            "port": port,
            "rfss": RFSS,
            "site_id": SITE_ID,
            "radio": RADIO,
            "talkgroup": TALKGROUP,
            "failsoft_downlink": bench.site.voice[0].downlink,
            "failsoft_uplink": bench.site.voice[0].uplink,
        }
        async with capture(bench.system, pcap):
            await bench.system.run_until(WARM_UP)
            async with started(
                command, settings, lambda line: bench.note(SAID, line.strip())
            ) as bench.subject:
                yield bench
