"""Getting and keeping service: hunting, registering, affiliating and leaving."""

from __future__ import annotations

from typing import TYPE_CHECKING

from protocol import isp
from protocol.block import Tsbk
from protocol.values import Response
from subscriber_sim.cell import Cell
from subscriber_sim.exchanges import Topic
from subscriber_sim.radio import Radio, State
from trunking.events.radios import InService
from trunking.modes import TRUNKING, Mode

if TYPE_CHECKING:
    from subscriber_sim.fleet import Fleet

RETRY_REFUSED = 60.0
HOLD_OFF_PER_RADIO = 0.25  # about what the inbound slots can take
CROWDED_HOLD_OFF = 0.35  # and what they can keep up
SHORTEST_HOLD_OFF, LONGEST_HOLD_OFF = 1.0, 15.0
IDEAL_BURST = 100

_REFUSALS = {
    Response.DENY: "SITE DENIED",
    Response.FAIL: "TALKGROUP DENIED",
    Response.REFUSED: "RADIO DENIED",
}


class Service:
    def __init__(self, fleet: Fleet) -> None:
        self.fleet = fleet
        self._system = fleet.plan.system
        self._settings = fleet.plan.settings
        self._exchanges = fleet.exchanges

    def become(self, radio: Radio, state: State) -> None:
        if radio.waiting:
            radio.waiting.cancel()
            radio.waiting = None
        self.fleet.census[radio.state] -= 1
        self.fleet.census[state] += 1
        radio.state = state
        if radio.watched:
            self.fleet.panel.refresh(radio)

    # Choosing a site.

    def hunt(self, radio: Radio) -> None:
        """From cold: at power-on, or on coming back from a conventional channel."""
        self._exchanges.end_all(radio)
        radio.barred, radio.registered = (), False
        self.become(radio, State.SEARCHING)
        self.settle(radio)

    def settle(self, radio: Radio, fresh: bool = False, hold_off: float = 0.0, again: bool = False) -> None:
        """Move to a better site if there is one. With `again`, ask for service even without a move."""
        if radio.state is State.OFF or radio.state is State.CONVENTIONAL:
            return
        cells, cell = radio.spot.cells, radio.cell
        if any(other.mode is None for other in cells):
            # The site that is yet to be heard may be the best.
            if cell and (fresh or cell not in cells or cell.mode is Mode.OFF):
                self._camp(radio, None)
                self.become(radio, State.SEARCHING)
                return
            if cell is None:
                return
        else:
            cell = self.fleet.roaming.choose(radio, fresh)
        if again or cell is not radio.cell or radio.state is State.SEARCHING:
            self._enter(radio, cell, hold_off)

    def _camp(self, radio: Radio, cell: Cell | None) -> None:
        if radio.watched and radio.cell:
            del radio.cell.watched[radio]
        radio.cell = cell
        if radio.watched and cell:
            self.fleet.hearing.follow(radio, cell)
        if radio.site_lock and radio.locked_to is None:
            radio.locked_to = cell

    def _enter(self, radio: Radio, cell: Cell | None, hold_off: float) -> None:
        moved = cell is not radio.cell or radio.state is State.FAILSOFT
        if moved:
            self._exchanges.end_all(radio)
            self._camp(radio, cell)
        if cell is None or cell.mode is Mode.FAILSOFT:
            self._exchanges.end_all(radio)
            radio.registered &= cell is None
            radio.unmuted |= cell is not None
            self.fleet.talking.abandon(radio, "no_service")
            self.become(radio, State.FAILSOFT if cell else State.OUT_OF_RANGE)
            return
        if hold_off and not (radio.talk or radio.emergency):
            self._exchanges.end(radio, Topic.SERVICE)
            self.become(radio, State.HOLDING_OFF)
            radio.waiting = self.fleet.after(self.fleet.rng.random() * hold_off, self.register, radio)
        elif radio.talk and moved:
            # The request for a channel also says where the radio is; two at once would collide.
            self.become(radio, State.REGISTERING)
            radio.waiting = self.fleet.after(self._settings.answer_wait, self.register, radio)
            self.fleet.talking.ask_again(radio)
        else:
            self.register(radio)
        if radio.alarm_pending:
            self.fleet.signalling.send_alarm(radio)

    def on_cell_changed(self, cell: Cell, before: Mode | None, forgotten: bool) -> None:
        radios = cell.in_range
        stranded = sum(radio.cell is cell or radio.cell is None for radio in radios)
        hold_off = self._hold_off(len(radios), stranded, at_start=before is None)
        # A site keeps its radios when it only loses or regains its link.
        kept = before in TRUNKING and cell.mode in TRUNKING and not forgotten
        if cell.unsettled:
            cell.unsettled.cancel()
        wait = self._settings.roaming.site_trunking_wait
        cell.unsettled = self.fleet.after(wait, self._settled, cell, hold_off) if kept and wait else None
        for radio in radios:
            here = radio.cell is cell
            if here and forgotten:
                radio.registered = False
            self.settle(radio, hold_off=hold_off, again=here and not kept)
            if here and radio.cell is cell:
                if radio.talk and cell.mode in TRUNKING and before in TRUNKING:
                    self.fleet.talking.on_calls_dropped(radio)
                if radio.watched:
                    self.fleet.panel.refresh(radio)

    def _settled(self, cell: Cell, hold_off: float) -> None:
        cell.unsettled = None
        for radio in cell.in_range:
            self.settle(radio, hold_off=hold_off)

    def _hold_off(self, crowd: int, stranded: int, at_start: bool) -> float:
        if at_start and self._settings.air == "ideal":
            return 0.0 if crowd <= IDEAL_BURST else min(3.0, crowd / IDEAL_BURST / 10)
        if self._settings.hold_off is not None and not at_start:
            return self._settings.hold_off
        if self._settings.air == "realistic" and stranded * HOLD_OFF_PER_RADIO > LONGEST_HOLD_OFF:
            return stranded * CROWDED_HOLD_OFF  # any quicker, and collisions would make it slower
        return min(LONGEST_HOLD_OFF, max(SHORTEST_HOLD_OFF, crowd * HOLD_OFF_PER_RADIO))

    # Asking.

    def register(self, radio: Radio) -> None:
        """In full if the system may not know the radio; otherwise it only says where it is."""
        self.become(radio, State.REGISTERING)
        radio.asked_at, radio.registration_time = self.fleet.now, None
        system = self._system
        if radio.registered and radio.talkgroup:
            self._exchanges.ask(radio, Topic.SERVICE, self._location(radio))
        else:
            radio.registered = False
            request = isp.RegistrationRequest(radio.emergency, 0, system.wacn, system.system_id, radio.id)
            self._exchanges.ask(radio, Topic.SERVICE, request)

    def register_afresh(self, radio: Radio) -> None:
        radio.registered = False
        self.register(radio)

    @staticmethod
    def _location(radio: Radio) -> Tsbk:
        return isp.LocationRegistrationRequest(radio.emergency, 0, 0, radio.talkgroup, radio.id)

    def _affiliate(self, radio: Radio) -> None:
        self.become(radio, State.REGISTERING)
        radio.asked_at = self.fleet.now
        # Only a location registration can say that there is an emergency, which opens any site.
        plain = isp.AffiliationRequest(self._system.system_id, radio.talkgroup, radio.id)
        self._exchanges.ask(radio, Topic.SERVICE, self._location(radio) if radio.emergency else plain)

    def on_talkgroup_changed(self, radio: Radio) -> None:
        before, radio.barred = radio.cell, ()
        self.settle(radio)
        if radio.cell is before and before and before.mode in TRUNKING:
            radio.registration_time = None
            if radio.registered:
                self._affiliate(radio)
            else:
                self.register(radio)
        elif radio.watched:
            self.fleet.panel.refresh(radio)

    def leave(self, radio: Radio, state: State) -> None:
        """Deregister. The request is repeated a few times even by a radio that is now off."""
        self._exchanges.end_all(radio)
        if radio.cell and radio.cell.mode in TRUNKING:
            request = isp.DeregistrationRequest(self._system.wacn, self._system.system_id, radio.id)
            self._exchanges.ask(radio, Topic.SERVICE, request, lambda _: None)
        self._camp(radio, None)
        radio.registered = False
        self.become(radio, state)

    def refresh_silent(self, silence: float) -> None:
        """A radio that the system has not polled in twice its time has been forgotten."""
        for radio in self.fleet.radios.values():
            quiet = radio.state is State.IN_SERVICE and self.fleet.now - radio.last_contact > silence
            if quiet and not radio.talk and not radio.waiting:
                radio.waiting = self.fleet.after(self.fleet.rng.random() * silence / 8, self.register, radio)

    # Answers.

    def on_registration(self, radio: Radio, response: int) -> None:
        if response != Response.ACCEPT:
            radio.registered = False
            self._refuse(radio, Response.DENY if response == Response.DENY else Response.REFUSED)
        elif not radio.registered:
            radio.registered, radio.registration_time = True, round(self.fleet.now - radio.asked_at, 6)
            if radio.talkgroup:
                self._affiliate(radio)
            else:
                self.accept(radio)

    def on_affiliation(self, radio: Radio, response: int, talkgroup: int) -> None:
        if talkgroup != radio.talkgroup:
            if radio.state is not State.REGISTERING and radio.talkgroup:
                self._affiliate(radio)  # the system has acted on an old request
        elif response == Response.ACCEPT:
            self.accept(radio, round(self.fleet.now - radio.asked_at, 6))
        else:
            self._refuse(radio, Response(response))

    def accept(self, radio: Radio, affiliation_time: float | None = None) -> None:
        """The system has the radio on its talkgroup here, as any grant also shows."""
        radio.last_contact = self.fleet.now
        if radio.state is State.IN_SERVICE or radio.cell is None:
            return
        if not self._exchanges.end(radio, Topic.SERVICE):
            affiliation_time = radio.registration_time = None
        radio.registered = True
        radio.barred = tuple(cell for cell in radio.barred if cell is not radio.cell)
        site = radio.cell.site.name
        self.fleet.emit(InService(self.fleet.now, radio.id, site, radio.registration_time, affiliation_time))
        self.become(radio, State.IN_SERVICE)

    def _refuse(self, radio: Radio, response: Response) -> None:
        assert radio.cell is not None
        self._exchanges.end(radio, Topic.SERVICE)
        self.fleet.talking.abandon(radio, "denied")
        radio.refusal = _REFUSALS[response]
        self.become(radio, State.REFUSED)
        radio.waiting = self.fleet.after(RETRY_REFUSED, self._try_again, radio)
        if response is Response.DENY and radio.cell not in radio.barred:
            radio.barred += (radio.cell,)
            self.settle(radio)

    def _try_again(self, radio: Radio) -> None:
        radio.barred = ()
        self.settle(radio, again=True)
