"""A whole system in virtual time, with the signal of some of its sites kept as dibits."""

from collections import defaultdict

from protocol import tsbk
from protocol.frames.receive import decode
from protocol.frames.units import Hdu, Ldu1, Ldu2, Tsdu
from trunking.fleetmap.model import Fleetmap
from trunking.fleetmap.plan import Plan
from trunking.node.core import Boot
from zonelab.signal.listener import SignalNode
from zonelab.signal.timing import SYMBOL_RATE, SYMBOLS_PER_TICK, UNKEYED
from zonelab.signal.transmitter import Transmitter
from zonelab.systems.virtual import Simulation


def fleetmap(base=851.0, **settings):
    """Talkgroup 10N has the radios N001 and N002 at NORTH, and N003 at SOUTH. 104 is encrypted."""

    def site(name, number):
        control, spare, *voice = (round(base + number / 2 + 0.0125 + step * 0.05, 4) for step in range(5))
        place = [50 - 2 * number, -101]
        return {"name": name, "id": number, "position": place, "control": [control, spare], "voice": voice}

    return {
        "system": {"name": "Test", "wacn": 0xBEE00, "system_id": 0x3A1, "nac": 0x3A5},
        "settings": {"air": "ideal", **settings},
        "sites": [site("NORTH", 1), site("SOUTH", 2)],
        "talkgroups": [
            {"name": f"G{n}", "id": 100 + n, "encrypted": n == 4, "failsoft_channel": 1} for n in range(1, 5)
        ],
        "radios": [
            {"id": 1000 * n + unit, "talkgroup": 100 + n, "near": "SOUTH" if unit == 3 else "NORTH"}
            for n in range(1, 5)
            for unit in (1, 2, 3)
        ],
    }


class Air:
    def __init__(self, simulation, name):
        self.site = simulation.plan.site(name)
        self.control = self.site.control[0].downlink
        self.voice = [channel.downlink for channel in self.site.voice]
        self.ticks, self.transmissions = [], []
        transmitter = Transmitter(self.transmissions.append)
        simulation.network.add(SignalNode(self.site, Boot(), transmitter, lambda t, _: self.ticks.append(t)))

    def dibits(self, frequency):
        off = bytes(SYMBOLS_PER_TICK)
        return b"".join(tick.get(frequency, off) for tick in self.ticks).replace(UNKEYED, b"\0")

    def frames(self, frequency, start=0, end=1e9):
        """(time, frame) pairs, less the one that the end of the run cuts."""
        last = len(self.ticks) * SYMBOLS_PER_TICK - 864
        found = (
            (f.offset / SYMBOL_RATE, f.frame) for f in decode([self.dibits(frequency)]) if f.offset < last
        )
        return [(t, frame) for t, frame in found if start <= t < end]

    def messages(self, kind=object, start=0, end=1e9, frequency=None):
        frames = self.frames(frequency or self.control, start, end)
        found = ((t, tsbk.decode(block)) for t, f in frames if isinstance(f, Tsdu) for block in f.blocks)
        return [(t, message) for t, message in found if isinstance(message, kind)]

    def keyed(self, t):
        return set(self.ticks[int(t * 50)])

    def calls(self):
        """Each transmission's start, frequency and frames from its HDU on, in order of time."""
        calls = defaultdict(list)
        for frequency in self.voice:
            for t, frame in self.frames(frequency):
                if isinstance(frame, Hdu):
                    frames = calls[t, frequency]
                if isinstance(frame, Hdu | Ldu1 | Ldu2):
                    frames.append(frame)
        return [(*key, frames) for key, frames in sorted(calls.items())]


class Station:
    """It has run for five seconds, so that its radios are in service."""

    def __init__(self, *sites, **settings):
        self.simulation = Simulation(Plan(Fleetmap.model_validate(fleetmap(**settings))))
        self.events = []
        self.simulation.listeners.append(self.events.extend)
        self.air, *self.others = (Air(self.simulation, name) for name in sites or ["NORTH"])
        self.do, self.run = self.simulation.do, self.simulation.run
        self.run(5)

    def granted(self):
        return [event for event in self.events if event.event == "call_granted"]
