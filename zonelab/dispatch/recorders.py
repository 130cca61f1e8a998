"""Secondary logging recorders, which have what their control stations hear."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from trunking.events.dispatch import Recorded
from trunking.events.radios import Heard, Muted
from trunking.modes import Mode
from zonelab.dispatch.stations import ControlStation

if TYPE_CHECKING:
    from zonelab.systems.overseer import Overseer


class SecondaryRecorders:
    def __init__(self, lab: Overseer) -> None:
        self.lab = lab
        self._running: dict[tuple[str, int], Recorded] = {}
        for recorder in lab.plan.fleetmap.dispatch.recorders:
            for station in map(lab.stations.get, recorder.control_stations):
                station.on_heard.append(partial(self._start, recorder.name, station))
                station.on_muted.append(partial(self._stop, recorder.name))

    def _start(self, name: str, station: ControlStation, heard: Heard) -> None:
        talkgroup, channel = heard.talkgroup or None, heard.channel
        if isinstance(station.position, int) and self.lab.modes[station.site] is Mode.FAILSOFT:
            entry = self.lab.plan.talkgroups.get(station.position)
            talkgroup, channel = None, f"{station.site} failsoft {entry and entry.failsoft_channel}"
        self._running[name, station.id] = Recorded(heard.t, name, talkgroup, channel, heard.talker, 0.0)

    def _stop(self, name: str, muted: Muted) -> None:
        if recording := self._running.pop((name, muted.radio), None):
            recording.t, recording.duration = self.lab.now, round(muted.t - recording.t, 6)
            self.lab.emit(recording)
