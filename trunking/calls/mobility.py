"""Registration and affiliation: where each radio is, and which talkgroup it brings there."""

from __future__ import annotations

from typing import TYPE_CHECKING

from protocol import isp, osp
from protocol.block import Tsbk
from protocol.site_link import Forget, Upload
from protocol.values import DenyReason, Response
from trunking.calls.calls import ROAM_GRACE
from trunking.calls.directory import UNLISTED
from trunking.calls.notices import AFFILIATES, CALLS, REORDERING
from trunking.calls.state import Group, SiteState, Unit, count
from trunking.events.calls import Affiliated, AffiliationDenied, Deregistered, Registered, RegistrationDenied
from trunking.fleetmap import model

if TYPE_CHECKING:
    from trunking.calls.processor import CallProcessor

# A request from the site that a radio has left can arrive after one from its new site. So when two come this
# close together, the site that loses the radio asks for it, in case it is still there.
OVERTAKING = 10.0

_RESPONSES = {
    DenyReason.RADIO_NOT_VALID: Response.REFUSED,
    DenyReason.RADIO_NOT_AUTHORISED: Response.REFUSED,
    DenyReason.TALKGROUP_NOT_VALID: Response.FAIL,
    DenyReason.TALKGROUP_NOT_AUTHORISED: Response.FAIL,
    DenyReason.SITE_ACCESS: Response.DENY,
}


class Mobility:
    def __init__(self, zone: CallProcessor) -> None:
        self.zone = zone
        self.node = zone.node
        self.directory = zone.directory
        self.system = zone.plan.system
        self.units: dict[int, Unit] = {}

    def admit(self, site: SiteState, radio: int, emergency: bool = False) -> Unit | DenyReason:
        """Any request from a valid radio shows where it is, so a lost registration mends itself."""
        unit = self.units.get(radio)
        if unit is None or unit.site is not site:
            entry = self.directory.radio(radio)
            denial = self._radio_denial(entry, site, emergency)
            if denial or entry is None:
                return denial or DenyReason.RADIO_NOT_VALID
            unit = self._arrive(site, radio, entry)
            self._enrol(unit, 0, None)
        unit.last_heard = self.node.now
        return unit

    def join(self, site: SiteState, radio: int, talkgroup: int, emergency: bool | None) -> Unit | DenyReason:
        """Make a radio a member of a talkgroup here. `emergency` is None for a request that does not say."""
        unit = self.units.get(radio)
        if emergency is None:
            emergency = unit is not None and unit.emergency
        if (
            unit
            and unit.site is site
            and unit.group
            and unit.selected == talkgroup
            and unit.emergency == emergency
        ):
            unit.last_heard = self.node.now
            return unit
        entry = self.directory.radio(radio) or (unit.entry if unit else None)
        denial = self._radio_denial(entry, site, emergency)
        if denial or entry is None:
            if unit:
                self.drop(unit, (denial or DenyReason.RADIO_NOT_VALID).name.lower())
            return denial or DenyReason.RADIO_NOT_VALID
        group = self.zone.group(talkgroup)
        denial = self._group_denial(entry, group, site, emergency)
        was = (unit.site, unit.group) if unit else None
        if unit and unit.selected not in (0, talkgroup) and self.node.now - unit.last_heard < REORDERING:
            self.zone.notices.query(site, radio)
        unit = self._arrive(site, radio, entry, None if denial else group)
        self.zone.emergencies.set(unit, talkgroup, emergency)
        self._enrol(unit, talkgroup, None if denial else group)
        if not denial and was != (site, group):
            self.node.emit(Affiliated(self.node.now, radio, talkgroup, site.name))
        return denial or unit

    def _radio_denial(self, entry: model.Radio | None, site: SiteState, emergency: bool) -> DenyReason | None:
        denial = self.directory.radio_denial(entry)
        if denial or entry is None or emergency or not self.directory.bars_radio(entry, site.plan):
            return denial
        return DenyReason.SITE_ACCESS if self.directory.turns_away(True, False) else None

    def _group_denial(
        self, entry: model.Radio, group: Group | None, site: SiteState, emergency: bool
    ) -> DenyReason | None:
        if group is None or not group.entry.enabled:
            return DenyReason.TALKGROUP_NOT_VALID
        if emergency:
            return None
        if not self.directory.may_use(entry, group.entry):
            return DenyReason.TALKGROUP_NOT_AUTHORISED
        return DenyReason.SITE_ACCESS if any(self._bars(entry, group, site)) else None

    def _bars(self, entry: model.Radio, group: Group, site: SiteState) -> tuple[bool, bool]:
        return self.directory.bars_radio(entry, site.plan), self.directory.bars_talkgroup(
            group.entry, site.plan
        )

    def _arrive(self, site: SiteState, radio: int, entry: model.Radio, group: Group | None = None) -> Unit:
        """Put a radio at a site. It stays a member only if `group` is the one that it is in."""
        unit = self.units.get(radio)
        if unit is None:
            unit = self.units[radio] = Unit(radio, entry)
        if unit.site and unit.site is not site and self.node.now - unit.last_heard < OVERTAKING:
            self.zone.notices.summon(unit.site, radio)
            if unit.request:  # which it is about to lose, and must make again if it is still there
                self.zone.requests.send_denial(unit.request, DenyReason.CHANNEL_FAILED, insist=True)
        unit.last_heard = self.node.now
        if unit.site is not site:
            self._stop(unit, "roamed", ROAM_GRACE)
            self._place(unit, site, group if group is unit.group else None)
            self.node.emit(Registered(self.node.now, radio, site.name))
            self.zone.on_register(unit)
        return unit

    def _enrol(self, unit: Unit, selected: int, group: Group | None) -> None:
        assert unit.site is not None
        if group is not unit.group:
            if (unit.request and unit.request.group) or (unit.call and unit.call.bundle):
                self._stop(unit, "left_talkgroup")  # a private or data call needs no talkgroup
            self._place(unit, unit.site, group)
        unit.selected = selected
        unit.site.send(unit.as_member())

    def _stop(self, unit: Unit, reason: str, hold: float = 0.0) -> None:
        """End what a radio was doing where it was."""
        if unit.request:
            self.zone.requests.withdraw(unit.request, reason)
        if unit.call and unit.call.bundle:
            self.zone.calls.dekey(unit.call, reason, hold)
        elif unit.call:
            self.zone.calls.end(unit.call, reason, by=unit)

    def _place(self, unit: Unit, site: SiteState | None, group: Group | None) -> None:
        before, left = unit.site, unit.group
        if site is not before:
            if before:
                del before.units[unit.id]
                before.send(Forget(unit.id))
            if site:
                site.units[unit.id] = unit
            self.zone.unit_calls.moved(unit)
        unit.site, unit.group = site, group
        changed = [
            tallied
            for tallied, where, change in ((group, site, 1), (left, before, -1))
            if tallied and where and self._tally(unit, tallied, where, change)
        ]
        for tallied in dict.fromkeys(changed):
            self.zone.group_changed(tallied)

    @staticmethod
    def _tally(unit: Unit, group: Group, site: SiteState, change: int) -> bool:
        critical = unit.entry.critical and count(group.critical, site, change)
        return count(group.members, site, change) or critical

    def drop(self, unit: Unit, reason: str) -> None:
        """Deregister a radio."""
        assert unit.site is not None
        self.node.emit(Deregistered(self.node.now, unit.id, unit.site.name, reason))
        self.zone.emergencies.set(unit, unit.selected, False)
        self.forget(unit, reason)

    def forget(self, unit: Unit, reason: str) -> None:
        self._stop(unit, reason)
        self._place(unit, None, None)
        del self.units[unit.id]

    def review(self, unit: Unit) -> None:
        """Apply a change of permissions to a registered radio at once, and tell it."""
        site, group = unit.site, unit.group
        assert site is not None
        entry = self.directory.radio(unit.id)
        denial = self._radio_denial(entry, site, unit.emergency)
        if denial or entry is None:
            denial = denial or DenyReason.RADIO_NOT_VALID
            self.drop(unit, denial.name.lower())
            self._tell(site, unit.id, self._registration_answer(site, unit.id, denial))
            return
        if group and entry.critical != unit.entry.critical:
            count(group.critical, site, 1 if entry.critical else -1)
            self.zone.group_changed(group)
        unit.entry = entry
        allowed = self._group_denial(entry, self.zone.group(unit.selected), site, unit.emergency) is None
        if unit.selected and allowed != (group is not None):
            request = unit.request or (unit.call.request if unit.call else None)
            self._enrol(unit, unit.selected, None)
            answer = self._affiliation_answer(site, unit.id, unit.selected)
            if allowed:  # once is enough, since a refused radio tries again by itself
                self.zone.notices.withdraw(site, unit.id, type(answer))
                site.broadcast(answer)
            else:
                self._tell(site, unit.id, answer)
                if request and request.group and answer.response == Response.ACCEPT:
                    # It may stay at the site, so that answer does not say that its call has gone.
                    self.zone.requests.send_denial(request, DenyReason.SITE_ACCESS, insist=True)

    def _tell(self, site: SiteState, radio: int, answer: Tsbk) -> None:
        self.zone.notices.insist(site, radio, answer, AFFILIATES + CALLS)

    def restore(self, site: SiteState, upload: Upload, trusted: bool = False) -> None:
        """Take in a radio from a site's own list. Where two sites claim it, the later sighting wins."""
        heard = self.node.now - upload.age_ms / 1000
        unit = self.units.get(upload.radio)
        if unit and unit.site and unit.site is not site:
            loser = site if unit.last_heard >= heard else unit.site
            if abs(unit.last_heard - heard) < OVERTAKING:  # ages are blurred by the link's delay
                self.zone.notices.summon(loser, upload.radio)
            if loser is site:
                site.send(Forget(upload.radio))
                return
            self._stop(unit, "roamed")
        if unit is None:
            unit = self.units[upload.radio] = Unit(
                upload.radio, self.directory.radio(upload.radio) or UNLISTED
            )
        unit.last_heard, unit.selected, unit.emergency = heard, upload.talkgroup, upload.emergency
        self._place(unit, site, None if upload.refused else self.zone.group(upload.talkgroup, trusted))
        if not trusted:
            self.review(unit)
            if unit.group:
                self.node.emit(Affiliated(self.node.now, unit.id, unit.selected, site.name, restored=True))
            if unit.site:
                self.zone.on_register(unit)

    def on_registration(self, site: SiteState, message: isp.RegistrationRequest) -> None:
        radio, emergency = message.source_id, bool(message.emergency)
        ours = (message.wacn, message.system_id) == (self.system.wacn, self.system.system_id)
        unit = self.admit(site, radio, emergency) if ours else DenyReason.RADIO_NOT_VALID
        if isinstance(unit, Unit) and unit.emergency and not emergency:
            self.zone.emergencies.clear(unit)
        site.broadcast(self._registration_answer(site, radio, unit if isinstance(unit, DenyReason) else None))

    def _registration_answer(self, site: SiteState, radio: int, denial: DenyReason | None) -> Tsbk:
        response = _RESPONSES[denial] if denial else Response.ACCEPT
        if denial:
            self.node.emit(RegistrationDenied(self.node.now, radio, site.name, denial.name.lower()))
        return osp.RegistrationResponse(response, self.system.system_id, radio, radio)

    def on_affiliation(
        self, site: SiteState, message: isp.AffiliationRequest | isp.AffiliationQueryResponse
    ) -> None:
        site.broadcast(self._affiliation_answer(site, message.source_address, message.group_address))

    def _affiliation_answer(self, site: SiteState, radio: int, talkgroup: int) -> osp.AffiliationResponse:
        response = self._respond(site, radio, talkgroup, None)
        multigroup = self.zone.plan.multigroup_of.get(talkgroup, 0)
        return osp.AffiliationResponse(1, response, multigroup, talkgroup, radio)

    def on_location(self, site: SiteState, message: isp.LocationRegistrationRequest) -> None:
        radio, talkgroup = message.source_address, message.group_address
        response = self._respond(site, radio, talkgroup, bool(message.emergency))
        site.broadcast(
            osp.LocationRegistrationResponse(response, talkgroup, site.plan.rfss, site.plan.id, radio)
        )

    def _respond(self, site: SiteState, radio: int, talkgroup: int, emergency: bool | None) -> Response:
        denial = self.join(site, radio, talkgroup, emergency)
        if isinstance(denial, Unit):
            return Response.ACCEPT
        self.node.emit(AffiliationDenied(self.node.now, radio, talkgroup, site.name, denial.name.lower()))
        unit, group = self.units.get(radio), self.zone.group(talkgroup)
        if denial is DenyReason.SITE_ACCESS and unit and group:
            return (
                Response.DENY
                if self.directory.turns_away(*self._bars(unit.entry, group, site))
                else Response.ACCEPT
            )
        return _RESPONSES[denial]

    def on_deregistration(self, site: SiteState, message: isp.DeregistrationRequest) -> None:
        if (unit := self.units.get(message.source_id)) and unit.site:
            if unit.site is not site or self.node.now - unit.last_heard < REORDERING:
                self.zone.notices.summon(unit.site, unit.id, REORDERING)  # it may be on again by now
            self.drop(unit, "power_off")
        site.broadcast(
            osp.DeregistrationAcknowledge(self.system.wacn, self.system.system_id, message.source_id)
        )
