"""Primary logging recorders, which have only the calls that pass through the controller."""

from __future__ import annotations

from typing import TYPE_CHECKING

from trunking.events.calls import TalkEnded
from trunking.events.dispatch import Recorded

if TYPE_CHECKING:
    from zonectl.controller import Controller


class PrimaryRecorders:
    def __init__(self, controller: Controller) -> None:
        self.controller = controller
        self._recorders: dict[int, list[str]] = {}
        for recorder in controller.plan.fleetmap.dispatch.recorders:
            for ref in recorder.talkgroups:
                self._recorders.setdefault(controller.plan.names.talkgroup(ref), []).append(recorder.name)
        if self._recorders:
            controller.watch(TalkEnded, self._record)

    def _record(self, talk: TalkEnded) -> None:
        node = self.controller
        group = node.zone.processor.groups.get(talk.talkgroup) if node.zone else None
        for member in group.bundle.groups if group and talk.reason != "marker" else ():
            for name in self._recorders.get(member.id, ()):
                node.emit(Recorded(node.now, name, member.id, None, talk.radio, talk.duration))
