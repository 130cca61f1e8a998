"""The node that makes a site's signal. It only listens, so nothing that it does can hold the site up."""

from collections.abc import Callable

from protocol.air import Challenge, Listen
from protocol.datagram import ENVELOPE_SIZE, Plane, envelope, read_records
from protocol.layout import MalformedError
from trunking.fleetmap.plan import Site
from trunking.node.core import Address, Boot, Node, site_address
from zonelab.signal.timing import TICK, Tick
from zonelab.signal.transmitter import Transmitter

ASK_PERIOD = 0.25  # each answer shows that the site is alive, which in failsoft little else does
LONGEST_CATCH_UP = 0.5


class SignalNode(Node):
    """Calls `on_tick` with each tick, and with the frequency where the control channel is or last was."""

    def __init__(
        self, site: Site, boot: Boot, transmitter: Transmitter, on_tick: Callable[[Tick, int], None]
    ) -> None:
        super().__init__(f"signal:{site.name}", boot)
        self.transmitter = transmitter
        self._site = site_address(site.name)
        self._uplink = envelope(Plane.UPLINK, site.rfss, site.id)
        self._downlink = envelope(Plane.DOWNLINK, site.rfss, site.id)
        self._on_tick = on_tick
        self._control = site.control[0].downlink
        self._cookie = self._ticks = 0
        self._epoch = 0.0

    def on_start(self) -> None:
        self._epoch = self.now
        self._ask()
        self.after(0, self._tick)

    def on_datagram(self, datagram: bytes, peer: Address) -> None:
        if peer != self._site or datagram[:ENVELOPE_SIZE] != self._downlink:
            raise MalformedError("not a downlink datagram of this site")
        match read_records(datagram):
            case [Challenge(cookie)]:
                if cookie != self._cookie:
                    self._cookie = cookie
                    self._listen()
            case records:
                self.transmitter.hear(records)

    def _listen(self) -> None:
        self.send(self._site, self._uplink + Listen(self._cookie, stream=True).encode())

    def _ask(self) -> None:
        self._listen()
        self.after(ASK_PERIOD, self._ask)

    def _tick(self) -> None:
        tick = self.transmitter.tick()
        self._control = self.transmitter.control_frequency or self._control
        self._on_tick(tick, self._control)
        self._ticks += 1
        wait = self._epoch + self._ticks * TICK - self.now
        if wait < -LONGEST_CATCH_UP:
            # The signal pauses instead: a long burst would overrun a receiver's buffers.
            self.counters["signal_pauses"] += 1
            self._epoch, wait = self._epoch - wait, 0
        self.after(wait, self._tick)
