"""Wireline consoles, which reach talkgroups through the controller and so only its linked sites."""

from __future__ import annotations

from typing import TYPE_CHECKING

from protocol.site_link import CallKind
from protocol.values import ENCRYPTED, NORMAL_PRIORITY
from trunking.actions.console import ConsolePtt, ConsoleRelease
from trunking.calls.state import Call, Request, Unit
from trunking.errors import BadInput
from trunking.events.calls import CallDenied, ConsoleHeard
from trunking.fleetmap import model
from trunking.fleetmap.dispatch import Console

if TYPE_CHECKING:
    from zonectl.controller import Controller

DISPATCH_PRIORITY = 2


class Consoles:
    def __init__(self, controller: Controller) -> None:
        self.controller = controller
        plan = controller.plan
        self._consoles = {
            console.id: console for console in plan.fleetmap.consoles if console.kind == "wireline"
        }
        self._monitors: dict[int, list[Console]] = {}
        for console in self._consoles.values():
            for ref in console.talkgroups:
                if talkgroup := plan.names.talkgroups.get(ref):
                    self._monitors.setdefault(talkgroup, []).append(console)
        self._units: dict[
            int, dict[int, Unit]
        ] = {}  # one for each talkgroup, as a console can send on several
        self._durations: dict[Unit, float | None] = {}
        controller.on(ConsolePtt, self.ptt)
        controller.on(ConsoleRelease, self.release)

    def _console(self, ref: int | str) -> Console:
        console = self._consoles.get(self.controller.plan.names.radio(ref))
        if console is None:
            raise BadInput(f"'{ref}' is not a wireline console")
        return console

    def ptt(self, action: ConsolePtt) -> None:
        node, console = self.controller, self._console(action.console)
        entry = node.talkgroup(action.talkgroup)
        processor = node.zone.processor if node.zone else None
        group = processor.group(entry.id) if processor else None
        if processor is None or group is None or not processor.sites_of(group.bundle, None):
            node.emit(
                CallDenied(node.now, console.id, entry.id, "no_sites" if processor else "no_network", None)
            )
            return
        units = self._units.setdefault(console.id, {})
        if entry.id not in units:
            radio = model.Radio(id=console.id, priority=DISPATCH_PRIORITY)
            units[entry.id] = Unit(console.id, radio, console_rank=console.rank)
        unit = units[entry.id]
        self._durations[unit] = action.duration
        options = NORMAL_PRIORITY | (ENCRYPTED if entry.encrypted else 0)
        priority = min(DISPATCH_PRIORITY, entry.priority)
        processor.requests.submit(Request(unit, CallKind.GROUP, options, priority, node.now, group))

    def release(self, action: ConsoleRelease) -> None:
        for unit in self._units.get(self._console(action.console).id, {}).values():
            if unit.request:
                self.controller.running().processor.requests.withdraw(unit.request, "cancelled")
            elif unit.call:
                self._dekey(unit.call, unit.call.request)

    def _dekey(self, call: Call, request: Request) -> None:
        if call.talker and call.request is request:
            self.controller.running().processor.calls.dekey(call, "released")

    def on_grant(self, call: Call) -> None:
        node, talker = self.controller, call.request.unit
        if talker.console_rank and (duration := self._durations[talker]) is not None:
            node.after(duration, self._dekey, call, call.request)
        for group in call.bundle.groups if call.bundle else ():
            for console in self._monitors.get(group.id, ()):
                if console.id != talker.id:
                    alias = self._consoles[talker.id].name if talker.console_rank else talker.entry.alias
                    node.emit(ConsoleHeard(node.now, console.name, group.id, talker.id, alias))
