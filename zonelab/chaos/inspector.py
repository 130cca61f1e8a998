"""Carries out `check_rules` and `check_recovery` for a system in virtual time."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from sitesim.site import SiteNode
from trunking.actions.checks import CheckRecovery, CheckRules
from trunking.events.base import Event
from trunking.events.calls import CallGranted, TalkEnded
from trunking.events.checks import RuleBroken
from trunking.node.core import Node
from zonectl.controller import Controller
from zonelab.chaos import recovery
from zonelab.chaos.standing import Audit, Barring, Finding, at_site

if TYPE_CHECKING:
    from zonelab.systems.virtual import Simulation


class Inspector:
    """It costs nothing until it is asked."""

    def __init__(self, system: Simulation) -> None:
        self._system = system
        self._barring = Barring(system.plan)
        self._broken: set[str] = set()
        self._talkers: dict[int, int] = {}  # by call
        system.overseer.on(CheckRules, self._start)
        system.overseer.on(CheckRecovery, lambda _: self._report(recovery.findings(system)))

    def _start(self, action: CheckRules) -> None:
        if self._system.network.after_step is None:
            self._system.network.after_step = self._look_at
            self._system.listeners.append(self._follow_talkers)

    def _look_at(self, node: Node) -> None:
        if isinstance(node, Controller) and node.zone:
            self._barring.note_openings(node.directory)
            self._report(Audit(node.zone.processor, self._barring).findings())
        elif isinstance(node, SiteNode):
            if node.voice.calls:
                self._report(at_site(node))
            if node.local:
                self._report(Audit(node.local.processor, self._barring).findings())

    def _follow_talkers(self, events: list[Event]) -> None:
        for event in events:
            if type(event) is TalkEnded:
                self._talkers.pop(event.call, None)
            elif type(event) is CallGranted:
                if before := self._talkers.get(event.call):
                    detail = f"radio {event.radio} is granted the call that {before} is talking in"
                    self._report([("one_talker_per_call", detail)])
                self._talkers[event.call] = event.radio

    def _report(self, findings: Iterable[Finding]) -> None:
        system = self._system
        for rule, detail in findings:
            if rule not in self._broken:
                self._broken.add(rule)
                system.overseer.emit(RuleBroken(system.now, rule, detail))
                system.network.collect(system.overseer)
