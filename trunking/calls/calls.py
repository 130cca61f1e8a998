"""Calls in progress: their channels, their talkers, hang time and their end."""

from __future__ import annotations

from typing import TYPE_CHECKING

from protocol.site_link import Assign, Audio, CallKind, Cause, Dekey, KeyUp, Release
from protocol.values import EMERGENCY, ENCRYPTED, DenyReason
from trunking.calls.state import Call, LateEntry, Request, SiteState, Unit
from trunking.events.calls import CallEnded, CallGranted, CallJoined, CallLeft, DataDelivered, TalkEnded

if TYPE_CHECKING:
    from trunking.calls.processor import CallProcessor

SWEEP_PERIOD = 2.0
TIME_OUT_GRACE = 4.0  # a radio cuts itself off; the system's limit is for one that does not
LONGEST_DATA_CALL = 60.0
ROAM_GRACE = 1.5  # holds a call while its talker changes site

KIND_NAMES = {kind: kind.name.lower() for kind in CallKind}
_CAUSES = {int(cause): cause.name.lower() for cause in Cause}
_DENIALS = {reason.name.lower(): reason for reason in DenyReason}
_RADIOS_OWN_DOING = ("released", "cancelled", "left_talkgroup", "power_off")


class Calls:
    def __init__(self, zone: CallProcessor) -> None:
        self.zone = zone
        self.node = zone.node
        self.settings = zone.settings
        self.active: dict[int, Call] = {}
        # Numbers start anywhere, so that those of a restarted node are not mistaken for its earlier ones.
        self._next_id = zone.node.nonces.randrange(1, 1 << 30)
        self._sweeping = False

    def start(self, request: Request, sites: list[SiteState]) -> Call:
        self._next_id = self._next_id % 0xFFFFFFFF + 1
        bundle = request.group.bundle if request.group else None
        call = self.active[self._next_id] = Call(self._next_id, request, bundle, self.node.now)
        for group in bundle.groups if bundle else ():
            group.call = call
        if request.target:
            request.target.call = call
        self.grant(call, request, sites)
        if not self._sweeping:
            self._sweeping = True
            self.node.after(SWEEP_PERIOD, self._sweep)
        return call

    def grant(self, call: Call, request: Request, sites: list[SiteState]) -> None:
        """Give the call to a talker. Any of `sites` with no channel free joins when it has one."""
        now, unit = self.node.now, request.unit
        call.hang.cancel()
        call.request, call.talker, call.granted, call.keyed = request, unit, now, False
        call.options = request.options | call.options & EMERGENCY  # replies to an emergency are part of it
        if request.options & EMERGENCY:
            call.declared_by = unit
        unit.call = call
        for site in sites:
            if site not in call.channels:
                self._seize(call, site)
        for site in call.channels:
            self.assign(call, site)
        self.node.emit(
            CallGranted(
                now,
                unit.id,
                request.talkgroup,
                [site.name for site in call.channels],
                bool(call.options & EMERGENCY),
                call.id,
                unit.site.name if unit.site else None,
                [site.megahertz[channel] for site, channel in call.channels.items()],
                request.priority,
                round(now - request.since, 6) if now > request.since else 0.0,
                KIND_NAMES[call.bundle.kind if call.bundle else request.kind],
                bool(call.options & ENCRYPTED),
                request.target.id if request.target else None,
            )
        )
        if unit.site is None:
            self._key_up(call, unit, None)
        self.zone.on_grant(call)

    def _seize(self, call: Call, site: SiteState) -> bool:
        if not site.free:
            if site not in call.late:
                entry = call.late[site] = LateEntry(
                    call, site, rank=self.zone.queue.rank(call.request.priority)
                )
                self.zone.queue.park(entry, site)
            return False
        if site in call.late:
            self.zone.queue.remove(call.late.pop(site))
        channel = call.channels[site] = site.free.popleft()
        site.calls[channel] = call
        return True

    def assign(self, call: Call, site: SiteState) -> None:
        request, talker = call.request, call.talker
        kind = call.bundle.kind if call.bundle else request.kind
        address = call.bundle.address if call.bundle else (request.target or request.unit).id
        origin = talker is not None and talker.site is site
        site.send(
            Assign(
                call.id, call.channels[site], kind, call.options, address, talker.id if talker else 0, origin
            )
        )

    def join(self, call: Call, site: SiteState) -> None:
        """Late entry."""
        if self._seize(call, site):
            self.assign(call, site)
            if call.talker and call.keyed and call.talker.site is not site:
                site.send(KeyUp(call.id, call.talker.id))
            frequency = site.megahertz[call.channels[site]]
            self.node.emit(CallJoined(self.node.now, call.id, call.request.talkgroup, site.name, frequency))
            self.wake_requests(call)  # a reply from that site now has a channel

    def leave(self, call: Call, site: SiteState) -> None:
        if site in call.late:
            self.zone.queue.remove(call.late.pop(site))
        elif site in call.channels:
            self._free(call, site, call.channels.pop(site))
            self.node.emit(CallLeft(self.node.now, call.id, call.request.talkgroup, site.name))

    def _free(self, call: Call, site: SiteState, channel: int) -> None:
        del site.calls[channel]
        site.send(Release(call.id))
        if channel in site.working:
            site.free.append(channel)
            self.zone.queue.channel_freed(site)

    def fit(self, call: Call) -> None:
        """Bring a group call's sites into line with where its members are now."""
        assert call.bundle is not None
        wanted = self.zone.sites_of(call.bundle, call.talker.site if call.talker else None)
        if not wanted and call.talker is None:
            self.end(call, "no_members")
            return
        for site in [site for site in (*call.channels, *call.late) if site not in wanted]:
            self.leave(call, site)
        for site in wanted:
            if site not in call.channels and site not in call.late:
                self.join(call, site)

    def channel_failed(self, call: Call, site: SiteState) -> None:
        """Route round it, if the site has another."""
        talker = call.talker
        if not site.free and (call.bundle is None or (talker and talker.site is site)):
            self.cut(call, DenyReason.CHANNEL_FAILED)
            return
        self.leave(call, site)
        if call.bundle:
            self.fit(call)
        else:
            self.join(call, site)

    def on_key_up(self, site: SiteState, message: KeyUp) -> None:
        call = self.active.get(message.call)
        if call and call.talker and call.talker.id == message.talker and call.talker.site is site:
            self._key_up(call, call.talker, site)

    def _key_up(self, call: Call, talker: Unit, origin: SiteState | None) -> None:
        call.keyed = True
        for site in call.channels:
            if site is not origin:
                site.send(KeyUp(call.id, talker.id))

    def on_audio(self, origin: SiteState, message: Audio) -> None:
        call = self.active.get(message.call)
        if call and call.talker and call.talker.site is origin:
            for site in call.channels:
                if site is not origin:
                    site.send(message)

    def on_dekey(self, site: SiteState, message: Dekey) -> None:
        call = self.active.get(message.call)
        if call and call.talker and call.talker.id == message.talker and call.talker.site is site:
            if call.request.kind is CallKind.DATA and call.keyed and message.cause == Cause.RELEASED:
                self.node.emit(
                    DataDelivered(self.node.now, message.talker, round(self.node.now - call.granted, 6))
                )
            self.dekey(call, _CAUSES.get(message.cause, "released"), told=site)

    def dekey(self, call: Call, reason: str, at_least: float = 0.0, told: SiteState | None = None) -> None:
        """The talker has stopped: hold the channels for a reply, or free them."""
        hang = max(at_least, self._hang_time(call))
        if not hang:
            self.end(call, reason)
            return
        self.silence(call, reason, told)
        call.hang = self.node.after(hang, self.end, call, reason)
        self.wake_requests(call)

    def demote(self, call: Call) -> None:
        """Its emergency is over."""
        call.options &= ~EMERGENCY
        call.request.options &= ~EMERGENCY
        call.declared_by = None
        if call.talker:
            self.wake_requests(call)
        else:
            call.hang.cancel()
            self.dekey(call, "released")

    def _hang_time(self, call: Call) -> float:
        if call.request.kind is CallKind.DATA:
            return 0.0
        if call.options & EMERGENCY and self.settings.emergency_hang_time is not None:
            return self.settings.emergency_hang_time
        own = call.request.group.entry.hang_time if call.request.group else None
        return self.settings.hang_time if own is None else own

    def silence(self, call: Call, reason: str, told: SiteState | None = None) -> None:
        if call.talker:
            for site in call.channels:
                if site is not told:
                    site.send(Dekey(call.id, call.talker.id))
            self._talk_ended(call, call.talker, reason)

    def _talk_ended(self, call: Call, talker: Unit, reason: str, by: Unit | None = None) -> None:
        now, own_doing = self.node.now, reason in _RADIOS_OWN_DOING and (by or talker) is talker
        if not call.keyed and call.granted > call.request.since and not own_doing:
            # It may have missed its callback, and would wait on for a turn that has passed.
            self.zone.requests.send_denial(
                call.request, _DENIALS.get(reason, DenyReason.CHANNEL_FAILED), True
            )
        call.talker, call.keyed = None, False
        if call.request.group:
            call.request.group.last_talked = now
            talker.call = None
        self.node.emit(
            TalkEnded(now, talker.id, call.request.talkgroup, call.id, round(now - call.granted, 6), reason)
        )

    def cut(self, call: Call, denial: DenyReason, reason: str = "") -> None:
        """End a call, and tell its talker why."""
        if call.talker:
            self.zone.requests.send_denial(call.request, denial)
        self.end(call, reason or denial.name.lower())

    def end(self, call: Call, reason: str, by: Unit | None = None) -> None:
        """`by` is the radio that has left a private call, which may not be its talker."""
        now, request = self.node.now, call.request
        del self.active[call.id]
        call.hang.cancel()
        if call.talker:
            self._talk_ended(call, call.talker, reason, by)
        for site, channel in call.channels.items():
            self._free(call, site, channel)
        for entry in call.late.values():
            self.zone.queue.remove(entry)
        if call.bundle:
            for group in call.bundle.groups:
                group.call = None
            self.wake_requests(call)
        else:
            request.unit.call = (request.target or request.unit).call = None
        sites = [site.name for site in call.channels]
        self.node.emit(
            CallEnded(now, request.talkgroup, reason, call.id, sites, round(now - call.started, 6))
        )

    def wake_requests(self, call: Call) -> None:
        for group in call.bundle.groups if call.bundle else ():
            for request in group.requests:
                self.zone.queue.wake(request)

    def _sweep(self) -> None:
        """Each transmission is timed from its own grant, so no earlier one's timer can cut it."""
        for call in list(self.active.values()):
            limit = LONGEST_DATA_CALL if call.request.kind is CallKind.DATA else self.settings.time_out
            if call.talker and self.node.now - call.granted > limit + TIME_OUT_GRACE:
                self.cut(call, DenyReason.TIMED_OUT)
        self._sweeping = bool(self.active)
        if self._sweeping:
            self.node.after(SWEEP_PERIOD, self._sweep)
