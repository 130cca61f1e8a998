import asyncio
import socket
import time

from trunking.node.addresses import LOOPBACK, bind
from trunking.node.core import Boot, Node
from trunking.node.shell import Clock, Shell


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
