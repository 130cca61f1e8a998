"""Which transmission each watched radio unmutes for."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from protocol import air, link_control, osp
from protocol.values import EMERGENCY, ENCRYPTED
from subscriber_sim.cell import Cell
from subscriber_sim.radio import Radio, State
from subscriber_sim.talking import Stage
from trunking.events.radios import Heard, Muted

if TYPE_CHECKING:
    from subscriber_sim.fleet import Fleet

Update = osp.GroupGrantUpdate | osp.ExplicitGrantUpdate | osp.RegroupGrantUpdate | osp.UnitGrantUpdate


@dataclass(eq=False, slots=True)
class Transmission:
    talker: int
    called: int
    options: int
    private: bool = False
    label: bytes = b""
    last_heard: float = 0.0


class Hearing:
    def __init__(self, fleet: Fleet) -> None:
        self.fleet = fleet
        self._plan = fleet.plan

    def follow(self, radio: Radio, cell: Cell) -> None:
        if not cell.watched:  # what it knew of calls has not been kept up
            cell.granted.clear()
            cell.voices.clear()
        cell.watched[radio] = None

    def on_granted(self, cell: Cell, channel: int, called: int) -> None:
        downlink = cell.bands.downlink(channel)
        if downlink and cell.granted.get(downlink) != called:
            cell.granted[downlink] = called
            if downlink in cell.voices:
                self._retune_all(cell)

    def on_update(self, cell: Cell, update: Update) -> None:
        if not cell.watched:
            return
        match update:
            case osp.GroupGrantUpdate(first, one, second, other) | osp.RegroupGrantUpdate(
                first, one, second, other
            ):
                self.on_granted(cell, first, one)
                self.on_granted(cell, second, other)
            case osp.ExplicitGrantUpdate():
                self.on_granted(cell, update.tx_channel, update.group_address)
            case osp.UnitGrantUpdate():
                self.on_granted(cell, update.channel, update.target_address)

    def on_voice(self, cell: Cell, voice: air.Voice) -> None:
        downlink, now = voice.frequency, self.fleet.now
        current = cell.voices.get(downlink)
        if voice.phase == air.Phase.END:
            if voice.link_control == link_control.CALL_TERMINATION:
                cell.granted.pop(downlink, None)
            if cell.voices.pop(downlink, None):
                self._retune_all(cell)
        elif current and current.label == voice.link_control:
            current.last_heard = now
        else:
            word = link_control.decode(voice.link_control)
            if isinstance(word, link_control.GroupVoice | link_control.UnitVoice):
                private = isinstance(word, link_control.UnitVoice)
                called = (
                    word.target_address if isinstance(word, link_control.UnitVoice) else word.group_address
                )
                heard = Transmission(
                    word.source_address, called, word.service_options, private, voice.link_control, now
                )
                cell.voices[downlink] = heard
                self.fleet.after(air.VOICE_TIMEOUT, self._expire, cell, downlink, heard)
                self._retune_all(cell)

    def _expire(self, cell: Cell, downlink: int, heard: Transmission) -> None:
        if cell.voices.get(downlink) is heard:
            left = heard.last_heard + air.VOICE_TIMEOUT - self.fleet.now
            if left > 0.01:
                self.fleet.after(left, self._expire, cell, downlink, heard)
            else:
                del cell.voices[downlink]
                self._retune_all(cell)

    def _retune_all(self, cell: Cell) -> None:
        for radio in cell.watched:
            self.retune(radio)

    def retune(self, radio: Radio) -> None:
        heard = self._best(radio)
        if heard is radio.hearing:
            return
        fleet = self.fleet
        if radio.hearing:
            fleet.emit(Muted(fleet.now, radio.id))
        radio.hearing = heard
        if heard:
            flags = bool(heard.options & EMERGENCY), bool(heard.options & ENCRYPTED)
            talkgroup, channel = (
                0 if heard.private else heard.called,
                radio.channel.name if radio.channel else None,
            )
            fleet.emit(Heard(fleet.now, radio.id, heard.talker, talkgroup, *flags, channel))

    def _best(self, radio: Radio) -> Transmission | None:
        cell = radio.cell
        if not radio.usable or (radio.talk and radio.talk.stage is Stage.TALKING):
            return None
        if radio.channel:
            return radio.channel.heard_by(radio)
        if cell is None or not cell.voices or (radio.entry.kind == "station_base" and not radio.unmuted):
            return None
        if radio.state is State.FAILSOFT:
            heard = cell.voices.get(self.fleet.roaming.failsoft_downlink(radio, cell) or 0)
            # Each talkgroup has its own key, so merged ones cannot make out each other's encrypted calls.
            clear = heard and (not heard.options & ENCRYPTED or heard.called == radio.talkgroup)
            return heard if heard and clear and heard.talker != radio.id else None
        best, best_rank = None, 0
        for downlink, heard in cell.voices.items():
            if cell.granted.get(downlink) == heard.called and heard.talker != radio.id:
                rank = self._interest(radio, cell, heard)
                if rank > best_rank or (rank and rank == best_rank and heard is radio.hearing):
                    best, best_rank = heard, rank
        return best

    def _interest(self, radio: Radio, cell: Cell, heard: Transmission) -> int:
        """A call to the radio itself comes first, then its talkgroup, then its scan list."""
        if heard.private:
            return 3 if heard.called == radio.id else 0
        if radio.state is State.REFUSED:
            return 0
        if self._reaches(cell, heard.called, radio.talkgroup):
            return 2
        return radio.scanning and any(self._reaches(cell, heard.called, other) for other in radio.scan_list)

    def _reaches(self, cell: Cell, called: int, talkgroup: int) -> bool:
        return called in (talkgroup, cell.patches.get(talkgroup)) or talkgroup in self._plan.members.get(
            called, ()
        )
