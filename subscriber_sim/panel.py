"""What a watched radio's user sees and hears: the display and the tones."""

from __future__ import annotations

from typing import TYPE_CHECKING

from subscriber_sim.radio import Radio, State
from trunking.events.radios import Display, Tone
from trunking.modes import Mode

if TYPE_CHECKING:
    from subscriber_sim.fleet import Fleet

REPEATS = {"failsoft": 10.0, "out_of_range": 10.0, "call_alert": 6.0, "low_battery": 120.0}


class Panel:
    def __init__(self, fleet: Fleet) -> None:
        self.fleet = fleet

    def tone(self, radio: Radio, tone: str) -> None:
        if radio.watched and radio.usable:
            self.fleet.emit(Tone(self.fleet.now, radio.id, tone))

    def text(self, radio: Radio) -> str:
        if not radio.usable:
            return ""
        if radio.channel:
            return radio.channel.name
        if radio.state is State.FAILSOFT:
            return "FAILSOFT"
        if radio.emergency:
            return "EMERGENCY"
        if radio.state is State.OUT_OF_RANGE:
            return "OUT OF RANGE"
        if radio.state is State.REFUSED:
            return radio.refusal
        if radio.cell and radio.cell.mode is Mode.SITE_TRUNKING:
            return "SITE TRUNKING"
        entry = self.fleet.plan.talkgroups.get(radio.talkgroup)
        return entry.name if entry else f"TG {radio.talkgroup}" if radio.talkgroup else "UNPROGRAMMED"

    def watch(self, radio: Radio, watched: bool) -> None:
        if watched == radio.watched:
            return
        radio.watched = watched
        self.fleet.count_watched(1 if watched else -1)
        if watched:
            if radio.cell:
                self.fleet.hearing.follow(radio, radio.cell)
            self.refresh(radio)
        else:
            if radio.cell:
                del radio.cell.watched[radio]
            radio.display, radio.hearing = "", None
            self._repeat(radio, [])

    def refresh(self, radio: Radio) -> None:
        if not radio.watched:
            return
        if (text := self.text(radio)) != radio.display:
            radio.display = text
            self.fleet.emit(Display(self.fleet.now, radio.id, text))
        due = {
            "failsoft": radio.state is State.FAILSOFT,
            "out_of_range": radio.state is State.OUT_OF_RANGE,
            "call_alert": radio.paged_by,
            "low_battery": radio.low_battery,
        }
        self._repeat(radio, [tone for tone in due if due[tone] and radio.usable])
        self.fleet.hearing.retune(radio)

    def _repeat(self, radio: Radio, tones: list[str]) -> None:
        before = radio.tones or {}
        radio.tones = {tone: before.pop(tone) for tone in tones if tone in before} or None
        for timer in before.values():
            timer.cancel()
        for tone in tones:
            if not radio.tones or tone not in radio.tones:
                self._sound(radio, tone)

    def _sound(self, radio: Radio, tone: str) -> None:
        self.tone(radio, tone)
        radio.tones = {**(radio.tones or {}), tone: self.fleet.after(REPEATS[tone], self._sound, radio, tone)}
