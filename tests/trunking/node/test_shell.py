import asyncio
import socket
import time

from trunking.node.addresses import LOOPBACK, bind
from trunking.node.core import Boot, Node
from trunking.node.shell import Clock, Shell
from trunking.node.sockets import READ_AT_ONCE


class Probe(Node):
    def __init__(self):
        super().__init__("probe", Boot())
        self.seen, self.done = [], asyncio.Event()

    def on_start(self):
        self.after(0.01, self.expire)

    def expire(self):
        self.seen.append("timer")
        self.done.set()

    def on_datagram(self, datagram, peer):
        self.seen.append(1 // datagram[0])


async def test_after_a_stall_datagrams_come_before_timers_and_a_bug_stops_nothing():
    probe, clock, served = Probe(), Clock(time.time()), bind(socket.SOCK_DGRAM, LOOPBACK, 0)
    shell = Shell(clock)
    probe.on_start, start = lambda: None, probe.on_start
    await shell.start(probe, served, None, {})
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        for byte in [0] + [1] * 100:
            sender.sendto(bytes([byte]), served.getsockname())
    start()
    shell._pump()
    clock.zero -= 5
    await probe.done.wait()
    shell.close()
    assert probe.counters["internal_errors"] == 1
    assert probe.seen == [1] * 100 + ["timer"]


class Swamped(Probe):
    """Each datagram takes it 10 ms, and it answers itself, so there is always another to read."""

    def on_start(self):
        pass

    def on_datagram(self, datagram, peer):
        self.seen.append(len(self.outbox))
        self.clock.zero -= 0.01
        self.send(self.address, datagram)


async def test_a_node_that_can_never_catch_up_still_keeps_its_timers():
    node, served = Swamped(), bind(socket.SOCK_DGRAM, LOOPBACK, 0)
    node.clock, node.address = Clock(time.time()), served.getsockname()
    shell = Shell(node.clock)
    await shell.start(node, served, None, {})
    for _ in range(4 * READ_AT_ONCE):
        served.sendto(b"x", node.address)
    node.after(0, node.expire)
    node.clock.zero -= 5
    shell._pump()
    shell._wake()
    shell.close()
    *unsent, last = node.seen
    assert last == "timer" and 0 < len(unsent) <= 2 * READ_AT_ONCE
