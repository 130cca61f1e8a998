"""Site status on the air: on change, as a slow beacon, and as the filler of an unbroken control channel."""

from __future__ import annotations

from typing import TYPE_CHECKING

from protocol.air import BEACON_PERIOD, Beacon
from trunking.modes import TRUNKING, Mode
from trunking.node.core import Address

if TYPE_CHECKING:
    from sitesim.site import SiteNode

_STATUS_PER_UPDATE = 2


class Beacons:
    __slots__ = (
        "_blocks",
        "_datagrams",
        "_epoch",
        "_records",
        "_stale",
        "_streamed",
        "_turn",
        "boot",
        "site",
    )

    def __init__(self, site: SiteNode) -> None:
        self.site = site
        self.boot = site.nonces.getrandbits(16)
        self._blocks: list[bytes] = []
        self._records: list[bytes] = []
        self._datagrams: list[bytes] = []
        self._streamed: list[bytes] = []
        self._stale = False
        self._turn = self._epoch = 0

    def start(self) -> None:
        self.site.after_about(BEACON_PERIOD * self.site.rng.uniform(0.5, 1), self._tick)

    def reboot(self) -> None:
        self.boot = (self.boot + 1) & 0xFFFF

    def calls_dropped(self) -> None:
        """So that a radio which missed a brief change of mode still learns that it must ask again."""
        self._epoch = (self._epoch + 1) & 0xFF

    def changed(self) -> None:
        if not self._stale:
            self._stale = True
            self.site.unflushed.append(self)

    def flush(self) -> None:
        site, control = self.site, self.site.control.channel
        self._stale = False
        self._records = [
            Beacon(site.site.nac, self.boot, control.downlink if control else 0, self._epoch).encode()
        ]
        if control:
            spares = [channel for channel in site.control_candidates() if channel != control]
            self._blocks = site.status.blocks(control, spares, site.mode is Mode.WIDE_AREA)
            self._records += site.control.status_records(self._blocks)
        self._datagrams = site.listeners.pack(self._records)
        self._streamed = site.listeners.pack(self._records[:1])
        self.send()

    def send(self, only: Address = None) -> None:
        site = self.site
        if self._stale:
            return
        if site.mode in TRUNKING:
            site.control.spend(0 if only else len(self._blocks))
            site.listeners.send_alone(self._datagrams, self._streamed, only)
        elif site.mode is Mode.FAILSOFT:
            datagrams = site.listeners.pack(self._records + site.repeaters.records())
            site.listeners.send_alone(datagrams, datagrams, only)

    def _tick(self) -> None:
        self.site.listeners.expire()
        self.send()
        self.site.after(BEACON_PERIOD, self._tick)

    def filler(self) -> bytes:
        """Status in rotation, with a grant update in every third block while there are calls."""
        self._turn += 1
        frame, place = divmod(self._turn, _STATUS_PER_UPDATE + 1)
        updates = self.site.voice.updates()
        if not updates:
            return self._blocks[self._turn % len(self._blocks)]
        if place == _STATUS_PER_UPDATE:
            return updates[frame % len(updates)]
        return self._blocks[(frame * _STATUS_PER_UPDATE + place) % len(self._blocks)]
