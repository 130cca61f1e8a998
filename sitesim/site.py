"""A repeater site's core: it keeps its mode, and passes messages between radios and call processing."""

from collections.abc import Callable, Iterator
from typing import Any

from protocol import osp, site_link
from protocol.block import BLOCK_SIZE
from protocol.datagram import Plane, Record, envelope
from protocol.layout import MalformedError
from protocol.values import NO_CHANNEL
from sitesim.admission import Admission
from sitesim.beacon import Beacons
from sitesim.control_channel import ControlChannel
from sitesim.controller_link import ControllerLink
from sitesim.failsoft import Repeaters
from sitesim.faults import Faults
from sitesim.listeners import Listeners
from sitesim.ports import Ports
from sitesim.roster import Roster
from sitesim.site_trunking import SiteTrunking
from sitesim.snapshot import gauges, snapshot
from sitesim.status import Status
from sitesim.uplink import Uplink
from sitesim.voice import VoiceChannels
from trunking.events import sites as events
from trunking.fleetmap.channels import Channel
from trunking.fleetmap.plan import Plan, Site
from trunking.modes import TRUNKING, Mode
from trunking.node.core import CONTROLLER, Address, Boot, Gauge, Node, site_address
from trunking.node.timers import NO_TIMER

BOOT_WAIT = 1.5  # for the link, before a site that is starting goes on the air alone


class SiteNode(Node):
    __slots__ = (
        "_able",
        "_booting",
        "_orders",
        "_ranked",
        "admission",
        "beacons",
        "control",
        "failed",
        "forced",
        "link",
        "listeners",
        "local",
        "mode",
        "plan",
        "ports",
        "repeaters",
        "roster",
        "site",
        "status",
        "uplink",
        "voice",
    )

    def __init__(self, plan: Plan, site: Site, boot: Boot) -> None:
        super().__init__(site_address(site.name), boot)
        self.plan = plan
        self.site = site
        self.mode = Mode.OFF
        self.forced: Mode | None = None
        self.failed: set[Channel] = set()
        self.local: SiteTrunking | None = None
        self.admission: Admission | None = None  # in wide area
        self._ranked = site.control
        self._able = False  # to trunk
        self._booting = NO_TIMER

        self.ports = Ports(self, site.name, self._arrived)
        self.listeners = Listeners(self, envelope(Plane.DOWNLINK, site.rfss, site.id), self._to_radios)
        self.beacons = Beacons(self)
        self.status = Status(plan, site)
        self.roster = Roster(self)
        self.uplink = Uplink(self)
        realistic = plan.settings.air == "realistic"
        self.control = ControlChannel(
            self, self.listeners, realistic, self.uplink.on_block, self.beacons.filler
        )
        self.voice = VoiceChannels(self, site.channels, self.control, self.listeners, self.report)
        self.repeaters = Repeaters(self, self.listeners)
        self.link = ControllerLink(self, site, self._to_controller, self._link_changed, self._obey)
        Faults(self)

        self._orders: dict[type, Callable[[Any], None]] = {
            site_link.Assign: self.voice.assign,
            site_link.Release: self.voice.release,
            site_link.KeyUp: self.voice.key_up,
            site_link.Dekey: self.voice.dekey,
            site_link.Audio: self.voice.audio,
            site_link.Broadcast: self._broadcast,
            site_link.Member: self._member,
            site_link.Forget: self.roster.remove,
            site_link.Neighbour: self._neighbour,
            site_link.Patch: self._patch,
        }

    def on_start(self) -> None:
        self.beacons.start()
        self.reconsider()
        if period := self.plan.settings.control_rotation:
            self.after(period, self._rotate, period)

    def _rotate(self, period: float) -> None:
        self._ranked = self._ranked[1:] + self._ranked[:1]
        self.reconsider()
        self.after(period, self._rotate, period)

    # Modes.

    def control_candidates(self) -> list[Channel]:
        others = self.site.voice if self.plan.settings.control_on_any_channel else []
        return [channel for channel in dict.fromkeys(self._ranked + others) if channel not in self.failed]

    def _working_voice(self, control: Channel | None) -> list[Channel]:
        return [channel for channel in self.site.voice if channel not in self.failed and channel != control]

    def reconsider(self) -> None:
        """Bring the mode and the channels into line with what has failed."""
        control = next(iter(self.control_candidates()), None)
        enough = len(self._working_voice(control)) >= self.plan.settings.min_voice_channels
        was_able, self._able = self._able, bool(control and enough and self.forced is None)
        if not self._able:
            self._booting.cancel()
            self._stop_trunking(
                Mode.FAILSOFT if self.forced is not Mode.OFF and self._working_voice(None) else Mode.OFF
            )
        elif not was_able:
            self.link.connect()
            self._booting = self.after(BOOT_WAIT, self._link_changed)
        elif self.mode in TRUNKING:
            self._report_channels()

    def _stop_trunking(self, mode: Mode) -> None:
        self._drop_calls(mode)
        self.control.tune(None)
        if self.mode in TRUNKING:
            self.roster.members.clear()
            self.beacons.reboot()
        self.repeaters.use(self._working_voice(None) if mode is Mode.FAILSOFT else [])
        if mode is Mode.OFF:
            self.link.close()
        elif self.link.session:
            self.link.session.send(site_link.Channels(NO_CHANNEL, b""))
        elif self.mode is Mode.OFF:
            self.link.connect()
        self._enter(mode)

    def _link_changed(self) -> None:
        session = self.link.session
        if not self._able:
            self.reconsider()
            return
        mode = Mode.WIDE_AREA if session else Mode.SITE_TRUNKING
        self._booting.cancel()
        self._drop_calls(mode)
        self.repeaters.use([])
        self.status.cut_off()
        if session:
            self.admission = Admission(session, self.ports.round_trip)
            for upload in self.roster.uploads():
                session.send(upload)
        else:
            self.local = SiteTrunking(self, self.plan, self.site, self.roster.uploads(), self._obey)
        self._enter(mode)
        self._report_channels()

    def _drop_calls(self, entering: Mode) -> None:
        self.voice.free_all(silently=entering is Mode.OFF)
        self.beacons.calls_dropped()
        self.admission = None
        # Retuning discards the answers that are waiting to go out, which speak of those calls.
        control = self.control.channel
        self.control.tune(None)
        self.control.tune(control)
        if self.local:
            for unit in self.local.processor.mobility.units.values():
                self.roster.heard(unit.id, unit.last_heard)  # one that went and came back is no news to it
            self.local.close("site_lost" if entering is Mode.OFF else entering.value)
            self.local = None

    def _enter(self, mode: Mode) -> None:
        if mode is not self.mode:
            self.mode = mode
            self.emit(events.SiteMode(self.now, self.site.name, mode.value))
        self.beacons.changed()

    def _report_channels(self) -> None:
        control = self.control_candidates()[0]
        if control != (self.control.channel or self.site.control[0]):
            self.emit(events.ControlChannel(self.now, self.site.name, control.megahertz))
        self.control.tune(control)
        self.beacons.changed()
        working = self._working_voice(control)
        self.voice.use(working)
        self.report(site_link.Channels(control.number, site_link.pack_numbers([c.number for c in working])))

    # Datagrams.

    def on_datagram(self, datagram: bytes, peer: Address) -> None:
        if not self.ports.clear:
            self.ports.receive(datagram, peer)
        elif peer == CONTROLLER:  # as `_arrived` does, less a call for every datagram
            self.link.receive(datagram)
        else:
            self.uplink.receive(datagram, peer)

    def _to_radios(self, datagram: bytes, peer: Address) -> None:
        if self.ports.clear:
            self.outbox.append((peer, datagram))
        else:
            self.ports.to_radios.carry(datagram, peer)

    def _to_controller(self, datagram: bytes) -> None:
        if self.ports.clear:
            self.outbox.append((CONTROLLER, datagram))
        else:
            self.ports.to_controller.carry(datagram, CONTROLLER)

    def _arrived(self, datagram: bytes, peer: Address) -> None:
        if peer == CONTROLLER:
            self.link.receive(datagram)
        else:
            self.uplink.receive(datagram, peer)

    def report(self, record: Record) -> None:
        """To whichever is doing this site's call processing."""
        if processing := self.local or self.link.session:
            processing.send(record)

    # Orders from call processing.

    def _obey(self, record: Record | None) -> None:
        handler = self._orders.get(type(record))
        try:
            if handler and self.mode in TRUNKING:
                handler(record)
        except MalformedError:
            self.counters["malformed"] += 1

    def _broadcast(self, order: site_link.Broadcast) -> None:
        if len(order.block) != BLOCK_SIZE:
            raise MalformedError("not a TSBK")
        self.control.send(order.block)

    def _member(self, order: site_link.Member) -> None:
        self.roster.add(order)
        calls = self.voice.calls
        if calls and any(held.call.address == order.talkgroup for held in calls.values()):
            self.voice.remind()

    def _neighbour(self, order: site_link.Neighbour) -> None:
        self.status.hear_of(order.block)
        self.beacons.changed()

    def _patch(self, order: site_link.Patch) -> None:
        self.status.patches[order.supergroup] = site_link.unpack_numbers(order.members)
        if not self.status.patches[order.supergroup]:
            del self.status.patches[order.supergroup]
            self.control.send(osp.RegroupDelete(*[order.supergroup] * 4).encode())
        self.beacons.changed()

    def state(self, detail: bool = False) -> dict[str, Any]:
        return snapshot(self, detail)

    def gauges(self) -> Iterator[Gauge]:
        return gauges(self)
