"""A million random and mutated datagrams at live nodes of our own, on loopback, while they carry calls."""

import asyncio
import socket
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from random import Random

import aiohttp
import psutil
from prometheus_client.parser import text_string_to_metric_families

from benchmarks._figures import Figure, Options, run
from benchmarks._garbage import garbage, sample_datagrams
from protocol import air
from protocol.datagram import Plane, envelope, read_records
from protocol.layout import MalformedError
from trunking.actions import parse_action
from trunking.events.base import Event
from trunking.events.radios import PttResult
from trunking.fleetmap.load import load_fleetmap
from trunking.fleetmap.plan import Plan, Site
from trunking.node.addresses import LOOPBACK, Endpoint, bind
from trunking.node.core import site_address
from zonelab.systems.local import LocalSystem, launch

BURST = 100  # to each port, between checks that every node has caught up


async def take_lease(sock: socket.socket, site: Site, address: Endpoint) -> None:
    """So that its datagrams get past the cookie, to the parsers behind it."""
    uplink = envelope(Plane.UPLINK, site.rfss, site.id)
    with suppress(BlockingIOError):
        while sock.recv(2000):
            pass
    sock.sendto(uplink + air.Listen(0).encode(), address)
    while True:
        datagram, sender = await asyncio.get_running_loop().sock_recvfrom(sock, 2000)
        with suppress(MalformedError):
            if sender == address and type(record := read_records(datagram)[0]) is air.Challenge:
                sock.sendto(uplink + air.Listen(record.cookie, quiet=True).encode(), address)
                return


async def totals(system: LocalSystem) -> Counter[str]:
    found: Counter[str] = Counter()
    async with aiohttp.ClientSession() as http:
        for child in system.children:
            text = await (await http.get(f"http://{child.management}/metrics")).text()
            for family in text_string_to_metric_families(text):
                found[family.name] += int(sum(sample.value for sample in family.samples))
    return found


async def bombard(total: int) -> Figure:
    fleetmap = load_fleetmap("classroom")
    # Valid blocks from a listener would, rightly, collide with the radios' own on a realistic channel.
    plan = Plan(
        fleetmap.model_copy(update={"settings": fleetmap.settings.model_copy(update={"air": "ideal"})})
    )
    datagrams = garbage(sample_datagrams(plan), Random(0))
    outcomes: Counter[str] = Counter()

    def tally(events: list[Event]) -> None:
        outcomes.update(event.outcome for event in events if isinstance(event, PttResult))

    with bind(socket.SOCK_DGRAM, LOOPBACK, 0) as stranger, bind(socket.SOCK_DGRAM, LOOPBACK, 0) as listener:
        async with launch(plan, listeners=[tally]) as system:
            await system.act(parse_action({"do": "add_radios", "count": 60, "over": 0}))
            await system.act(parse_action({"do": "traffic", "calls_per_hour": 7200, "talk_time": 0.3}))
            processes = [psutil.Process(child.process.pid) for child in system.children if child.process]
            ports = [
                (LOOPBACK, found.laddr.port) for each in processes for found in each.net_connections("udp")
            ]
            before, sent, leased = await totals(system), 0, -air.LEASE
            while sent < total:
                if system.now > leased + air.LEASE / 2:
                    leased = system.now
                    for site in plan.sites:
                        await take_lease(listener, site, system.endpoints()[site_address(site.name)])
                for port in ports:
                    for turn in range(BURST):
                        (listener if turn % 2 else stranger).sendto(next(datagrams), port)
                sent += BURST * len(ports)
                await asyncio.gather(*(peer.client.get("/about") for peer in system.peers))
            await system.drain()
            after = await totals(system)
    memory = "process_resident_memory_bytes"
    return Figure(
        f"{sent:,} random and mutated datagrams at the {len(ports)} UDP ports of a live system",
        f"{after['zonectl_internal_errors']} internal errors, {after['zonectl_malformed']:,} malformed; "
        f"{outcomes['granted']} of {outcomes.total()} calls granted and {outcomes['unanswered']} unanswered; "
        f"{after[memory] / 1e6:.0f} MB",
        f"{before[memory] / 1e6:.0f} MB before",
        "no crash, and calls go on",
        not after["zonectl_internal_errors"] and outcomes["granted"] > 0 and not outcomes["unanswered"],
    )


def measure(options: Options) -> Iterator[Figure]:
    yield asyncio.run(bombard(50_000 if options.quick else 1_000_000))


if __name__ == "__main__":
    run(measure)
