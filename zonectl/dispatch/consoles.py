"""Wireline consoles, which reach talkgroups through the controller and so only its linked sites."""

from __future__ import annotations

from typing import TYPE_CHECKING

from protocol import isp
from protocol.site_link import CallKind
from protocol.values import ENCRYPTED, NORMAL_PRIORITY
from trunking.actions.console import WirelineConnect, WirelinePtt, WirelineRelease
from trunking.calls.processor import CallProcessor
from trunking.calls.state import Call, Group, Request, SiteState, Unit
from trunking.errors import BadInput
from trunking.events.calls import CallDenied, ConsoleHeard
from trunking.events.dispatch import MarkerTone
from trunking.fleetmap import model
from trunking.fleetmap.dispatch import Console

if TYPE_CHECKING:
    from zonectl.controller import Controller
    from zonectl.zone import Zone

DISPATCH_PRIORITY = 2


class Consoles:
    def __init__(self, controller: Controller) -> None:
        self.controller = controller
        plan = controller.plan
        self._consoles = {c.id: c for c in plan.fleetmap.consoles if c.kind == "wireline"}
        self._failed: set[int] = set()
        self._monitors: dict[int, list[Console]] = {}
        for console in self._consoles.values():
            for talkgroup in filter(None, map(plan.names.talkgroups.get, console.talkgroups)):
                self._monitors.setdefault(talkgroup, []).append(console)
        self._units: dict[int, dict[int, Unit]] = {}  # one for each talkgroup, for multi-select
        self._orders: dict[Unit, WirelinePtt] = {}
        self._markers: dict[Call, Request] = {}
        controller.on(WirelinePtt, self._ptt)
        controller.on(WirelineRelease, lambda action: self._release(self._find(action.console)))
        controller.on(WirelineConnect, self._connect)

    def attach(self, zone: Zone) -> None:
        zone.processor.on_grant = self._on_grant
        ask = zone.processor.blocks[isp.GroupVoiceRequest]

        def on_request(site: SiteState, message: isp.GroupVoiceRequest) -> None:
            if self._markers and (group := zone.processor.groups.get(message.group_address)):
                self._stop_markers(group)
            ask(site, message)

        if self._consoles:
            zone.processor.blocks[isp.GroupVoiceRequest] = on_request

    def _find(self, ref: int | str) -> Console:
        number = self.controller.plan.names.radio(ref)
        if number not in self._consoles:
            name = next((c.name for c in self.controller.plan.fleetmap.consoles if c.id == number), ref)
            raise BadInput(f"'{name}' is not a wireline console")
        return self._consoles[number]

    def working(self, ref: int | str) -> Console:
        console = self._find(ref)
        if console.id in self._failed:
            raise BadInput(f"{console.name} is out of order")
        return console

    def to_alarm(self, talkgroup: int) -> list[Console]:
        """An emergency on a talkgroup that nobody monitors shows everywhere."""
        monitors = [c for c in self._monitors.get(talkgroup, ()) if c.id not in self._failed]
        return monitors or [c for c in self._consoles.values() if c.id not in self._failed]

    def _connect(self, action: WirelineConnect) -> None:
        console = self._find(action.console)
        if action.on:
            self._failed.discard(console.id)
        else:
            self._failed.add(console.id)
            self._release(console)

    # Transmitting.

    def _ptt(self, action: WirelinePtt) -> None:
        node, console = self.controller, self.working(action.console)
        entries = [node.talkgroup(ref) for ref in action.talkgroups]
        processor = node.zone.processor if node.zone else None
        keyed = set()
        for entry in entries:
            group = processor.group(entry.id) if processor else None
            if processor is None or group is None:
                reason = "no_network"
            elif not entry.enabled:
                reason = "talkgroup_not_valid"
            elif not processor.sites_of(group.bundle, None):
                reason = "no_sites"
            else:
                if group.bundle not in keyed:  # patched talkgroups are one
                    keyed.add(group.bundle)
                    self._key(processor, console, group, action)
                continue
            if not action.marker:
                node.emit(CallDenied(node.now, console.id, entry.id, reason, None))

    def _key(self, processor: CallProcessor, console: Console, group: Group, action: WirelinePtt) -> None:
        if not action.marker:
            self._stop_markers(group)
        elif group.call or group.requests or not all(s.free for s in processor.sites_of(group.bundle, None)):
            return
        units = self._units.setdefault(console.id, {})
        if group.id not in units:
            radio = model.Radio(id=console.id, priority=DISPATCH_PRIORITY)
            units[group.id] = Unit(console.id, radio, console_rank=console.rank)
        unit, entry = units[group.id], group.entry
        self._orders[unit] = action
        options = NORMAL_PRIORITY | (ENCRYPTED if entry.encrypted else 0)
        priority = min(DISPATCH_PRIORITY, entry.priority)
        processor.requests.submit(
            Request(unit, CallKind.GROUP, options, priority, self.controller.now, group)
        )

    def _release(self, console: Console) -> None:
        for unit in self._units.get(console.id, {}).values():
            if unit.request:
                self.controller.running().processor.requests.withdraw(unit.request, "cancelled")
            elif unit.call:
                self._dekey(unit.call, unit.call.request)

    def _dekey(self, call: Call, request: Request) -> None:
        is_marker = self._markers.get(call) is request
        if is_marker:
            del self._markers[call]
        if call.talker and call.request is request:
            calls = self.controller.running().processor.calls
            if is_marker:
                calls.end(call, "marker")  # nobody replies to it, so it has no hang time
            else:
                calls.dekey(call, "released")

    def _stop_markers(self, group: Group) -> None:
        for member in group.bundle.groups:
            if member.call and member.call in self._markers:
                self._dekey(member.call, self._markers[member.call])

    def _on_grant(self, call: Call) -> None:
        node, talker = self.controller, call.request.unit
        if talker.console_rank:
            order = self._orders[talker]
            if order.duration is not None:
                node.after(order.duration, self._dekey, call, call.request)
            if order.marker:
                self._markers[call] = call.request
                node.emit(MarkerTone(node.now, call.request.talkgroup, [site.name for site in call.channels]))
                return
        for group in call.bundle.groups if call.bundle else ():
            for console in self._monitors.get(group.id, ()):
                if console.id != talker.id and console.id not in self._failed:
                    alias = self._consoles[talker.id].name if talker.console_rank else talker.entry.alias
                    node.emit(ConsoleHeard(node.now, console.name, group.id, talker.id, alias))
