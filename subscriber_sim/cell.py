"""One site, as heard by all the radios of a process: the lease, and what its broadcasts have said."""

from __future__ import annotations

from typing import TYPE_CHECKING

from protocol import air, link_control, osp, tsbk
from protocol.bandplan import Band, BandPlan
from protocol.block import BLOCK_SIZE, Tsbk
from protocol.datagram import ENVELOPE_SIZE, MAX_SIZE, Plane, Record, bundle, envelope, read_records
from protocol.explicit_grant import ExplicitGrant
from protocol.layout import MalformedError
from trunking.fleetmap.plan import Site
from trunking.modes import Mode
from trunking.node.core import site_address
from trunking.node.timers import Timer

if TYPE_CHECKING:
    from subscriber_sim.fleet import Fleet
    from subscriber_sim.hearing import Transmission
    from subscriber_sim.places import Spot
    from subscriber_sim.radio import Radio

RENEW_AFTER = air.LEASE / 3
OVERDUE = air.BEACON_PERIOD + 0.5
LOST_AFTER = 2 * air.BEACON_PERIOD + 0.5
FIRST_HUNT = 3.0
PROBE_PERIOD = 0.4
HUNT_PERIOD = 2.0

_IDENTIFIERS = (osp.IdentifierUpdate, osp.VhfUhfIdentifierUpdate, osp.TdmaIdentifierUpdate)


class Cell:
    __slots__ = (
        "_beacon",
        "_boot",
        "_cookie",
        "_envelope",
        "_epoch",
        "_heard_at",
        "_outgoing",
        "_renew_at",
        "address",
        "bands",
        "control",
        "crowd",
        "due",
        "fleet",
        "granted",
        "mode",
        "patches",
        "repeaters",
        "site",
        "spots",
        "unsettled",
        "uplinks",
        "voices",
        "watched",
    )

    def __init__(self, fleet: Fleet, site: Site) -> None:
        self.fleet = fleet
        self.site = site
        self.address = site_address(site.name)
        self.mode: Mode | None = None  # until it is first heard, or given up on
        self.unsettled: Timer | None = None  # while it has only just lost or regained its link
        self.control = 0
        self.bands = BandPlan()
        self.patches: dict[int, int] = {}  # each member's supergroup
        self.repeaters: list[int] = []  # the downlinks that are up in failsoft
        self.uplinks = {channel.downlink: channel.uplink for channel in site.voice}
        self.spots: dict[Spot, None] = {}
        self.crowd = 0  # the radios in range, on or off

        # Calls are followed only for the radios here that are watched.
        self.watched: dict[Radio, None] = {}
        self.granted: dict[int, int] = {}  # the address that each downlink was granted to
        self.voices: dict[int, Transmission] = {}

        self._envelope = envelope(Plane.UPLINK, site.rfss, site.id)
        self._outgoing: list[bytes] = []
        self._cookie = 0
        self._boot: int | None = None
        self._epoch = 0
        self._beacon = b""
        self._heard_at = fleet.now - (LOST_AFTER - FIRST_HUNT)
        self._renew_at = self.due = fleet.now
        self.listen()

    @property
    def in_range(self) -> list[Radio]:
        return [radio for spot in self.spots for radio in spot.radios if radio.on]

    def send(self, record: Record) -> None:
        if not self._outgoing:
            self.fleet.unflushed.append(self)
        self._outgoing.append(record.encode())

    def signal(self, block: bytes) -> None:
        self.send(air.Inbound(self.control, block))

    def flush(self) -> None:
        records, self._outgoing = self._outgoing, []
        whole = self._envelope + b"".join(records)
        if len(whole) <= MAX_SIZE:
            self.fleet.outbox.append((self.address, whole))
        else:
            for run in bundle(records):
                self.fleet.send(self.address, self._envelope + b"".join(run))

    def listen(self) -> None:
        self._renew_at = self.fleet.now + RENEW_AFTER
        self.fleet.send(
            self.address, self._envelope + air.Listen(self._cookie, not self.fleet.watched).encode()
        )

    def excuse(self, stall: float) -> None:
        """Time that this process spent not listening is not the site's silence."""
        self._heard_at = min(self.fleet.now, self._heard_at + stall)

    def check(self) -> None:
        """Called once `due` has passed."""
        now = self.fleet.now
        silence = now - self._heard_at
        if silence >= LOST_AFTER and self.mode is not Mode.OFF:
            self._beacon = b""
            self._become(Mode.OFF, True)
        overdue = self.mode is None or silence >= OVERDUE
        if overdue or now >= self._renew_at:
            self.listen()
        self.due = (
            now + HUNT_PERIOD if self.mode is Mode.OFF else now if overdue else self._heard_at + OVERDUE
        )

    def receive(self, datagram: bytes) -> None:
        if datagram == self._beacon:
            now = self._heard_at = self.fleet.now
            self.due = now + OVERDUE if now < self._renew_at else now
            return
        records = read_records(datagram, ENVELOPE_SIZE)
        if records and type(records[0]) is air.Beacon:
            self._on_beacon(records[0], records[1:])
            self._beacon = datagram
            return
        fleet = self.fleet
        for record in records:
            if type(record) is air.Voice:
                if self.watched:
                    fleet.hearing.on_voice(self, record)
            elif type(record) is air.Outbound:
                if record.frequency == self.control:
                    self._on_blocks(record.blocks)
            elif type(record) is air.OutboundPacket:
                if record.frequency == self.control:
                    self._on_packet(record.packet)
            elif type(record) is air.Challenge and record.cookie != self._cookie:
                self._cookie = record.cookie
                self.listen()

    def _on_packet(self, packet: bytes) -> None:
        try:
            grant = ExplicitGrant.decode(packet)
        except MalformedError:
            self.fleet.counters["malformed"] += 1
        else:
            self.fleet.signalling.on_explicit_grant(self, grant)

    def _decoded(self, blocks: bytes) -> list[Tsbk]:
        """A block with a bad CRC loses only itself."""
        messages = []
        for start in range(0, len(blocks), BLOCK_SIZE):
            try:
                messages.append(tsbk.decode(blocks[start : start + BLOCK_SIZE]))
            except MalformedError:
                self.fleet.counters["malformed"] += 1
        return messages

    def _on_blocks(self, blocks: bytes) -> None:
        handlers = self.fleet.signalling.handlers
        for message in self._decoded(blocks):
            if handler := handlers.get(type(message)):
                handler(self, message)
            elif isinstance(message, _IDENTIFIERS):
                self.bands.bands[message.identifier] = Band.announced(message)

    def _on_beacon(self, beacon: air.Beacon, records: list[Record | None]) -> None:
        runs = [record.blocks for record in records if type(record) is air.Outbound]
        messages = [message for blocks in runs for message in self._decoded(blocks)]
        # Should the block that gives the mode be lost, the last one stands.
        trunking = Mode.SITE_TRUNKING if self.mode is Mode.SITE_TRUNKING else Mode.WIDE_AREA
        mode = trunking if beacon.control_frequency else Mode.FAILSOFT
        self.patches = {}
        for message in messages:
            if isinstance(message, _IDENTIFIERS):
                self.bands.bands[message.identifier] = Band.announced(message)
            elif isinstance(message, osp.RfssStatus) and beacon.control_frequency:
                mode = Mode.WIDE_AREA if message.active else Mode.SITE_TRUNKING
            elif isinstance(message, osp.RegroupAdd):
                members = (message.group_address_1, message.group_address_2, message.group_address_3)
                self.patches.update(dict.fromkeys(members, message.supergroup_address))
        carriers = [record for record in records if type(record) is air.Voice]
        repeaters = [carrier.frequency for carrier in carriers]
        rebooted, changed = beacon.boot != self._boot, repeaters != self.repeaters
        self.control, self._boot, self.repeaters = beacon.control_frequency, beacon.boot, repeaters
        dropped, self._epoch = beacon.epoch != self._epoch, beacon.epoch
        self._heard_at = self.fleet.now
        if mode is not self.mode or rebooted or changed or dropped:
            self._become(mode, rebooted)
        for carrier in carriers if self.watched else ():
            if carrier.link_control == link_control.FAILSOFT:
                self.fleet.hearing.on_voice(self, carrier)

    def _become(self, mode: Mode, forgotten: bool) -> None:
        before, self.mode = self.mode, mode
        self.granted.clear()
        self.voices.clear()
        self.fleet.service.on_cell_changed(self, before, forgotten)
