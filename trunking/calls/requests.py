"""From a request to its grant: who waits, who is refused, and who makes way for whom."""

from __future__ import annotations

from typing import TYPE_CHECKING

from protocol import isp, osp
from protocol.site_link import CallKind
from protocol.values import EMERGENCY, DenyReason, QueueReason
from trunking.calls.calls import KIND_NAMES
from trunking.calls.notices import CALLS
from trunking.calls.state import Call, Group, LateEntry, Request, SiteState, Unit, Waiter
from trunking.events.calls import CallDenied, CallDequeued, CallQueued

if TYPE_CHECKING:
    from trunking.calls.processor import CallProcessor

EMERGENCY_PRIORITY = 1
LOWEST_PRIORITY = 10

SERVICE_TYPES = {
    CallKind.GROUP: isp.GroupVoiceRequest.OPCODE,
    CallKind.PRIVATE: isp.UnitVoiceRequest.OPCODE,
    CallKind.DATA: isp.DataChannelRequest.OPCODE,
}


class Requests:
    def __init__(self, zone: CallProcessor) -> None:
        self.zone = zone
        self.node = zone.node
        self.settings = zone.settings
        self.calls = zone.calls
        self.queued: dict[Request, None] = {}
        self.private: dict[Request, None] = {}  # the queued private calls

    def priority(self, unit: Unit, group: Group | None, options: int) -> int:
        if options & EMERGENCY:
            return EMERGENCY_PRIORITY
        if group is None or self.settings.priority_from == "radio":
            return unit.entry.priority
        if self.settings.priority_from == "talkgroup":
            return group.entry.priority
        return min(unit.entry.priority, group.entry.priority)

    def submit(self, request: Request) -> None:
        unit = request.unit
        if unit.request:
            self.withdraw(unit.request, "keyed_again")
        if unit.call and self._repeats(request, unit.call):
            return
        if request.group and any(self._shuts_out(call, request) for call in _calls_in_the_way(request)):
            self.deny(request, DenyReason.TALKGROUP_BUSY)
            return
        busy = self._serve(request)
        if busy is not None:
            self._enqueue(request, busy)

    def _repeats(self, request: Request, call: Call) -> bool:
        """Deal with the call that the radio is still in. True if the request only repeats the granted one."""
        unit, granted = request.unit, call.request
        same = request.kind is granted.kind and request.group is granted.group
        if same and request.target:
            same = request.target.call is call
        if not same:
            if call.bundle:
                self.calls.dekey(call, "released")
            else:
                self.calls.end(call, "released", by=unit)
        elif call.talker is unit:
            if not call.keyed and request.options == granted.options and unit.site:
                self.calls.assign(call, unit.site)  # it missed the grant
                return True
            self.calls.dekey(call, "released")  # we missed the end of its transmission
        return False

    def _shuts_out(self, call: Call, request: Request) -> bool:
        """Whether a new request is refused for this call's sake. A multigroup waits instead."""
        assert request.group is not None
        return call.talker is not None and request.group.call is call and not self._outranks(request, call)

    def _outranks(self, request: Request, call: Call) -> bool:
        if call.talker is None:
            return True
        if call.request.options & EMERGENCY:
            return False
        if request.options & EMERGENCY:
            return True
        if request.group and request.group.call is not call:
            return request.group.entry.multigroup == "interrupt"
        rank, holder = request.unit.console_rank, call.talker.console_rank
        return self.settings.console_takeover and rank > 0 and (holder == 0 or rank < holder)

    def _serve(self, request: Request) -> list[SiteState] | None:
        """Grant it and return None, or return the busy sites: none, if it waits only for other calls."""
        in_the_way = _calls_in_the_way(request)
        if in_the_way and not all(self._outranks(request, call) for call in in_the_way):
            return []
        if request.group and request.group.requests and _behind_multigroup(request, request.group):
            request.behind_multigroup = True
            return []
        bundle = request.group.bundle if request.group else None
        own = next((call for call in in_the_way if call.bundle is bundle), None)
        sites = self._sites(request)
        busy = [site for site in sites if not site.free]
        if busy:
            busy = self._still_busy(request, busy, in_the_way, own)
            if busy and not self._pre_empt(request, busy):
                return busy
        if request.unit.request:
            self._forget(request)
        for call in in_the_way:
            if call is not own and call.id in self.calls.active:
                self.calls.end(call, "interrupted")
        if own:
            self.calls.silence(own, "taken_over")
            self.calls.grant(own, request, sites)
        else:
            call = self.calls.start(request, sites)
            if in_the_way or (request.group and request.group.requests):
                self.calls.wake_requests(call)  # a queued emergency may now take it over
        return None

    def _sites(self, request: Request) -> list[SiteState]:
        origin = request.unit.site
        if request.group:
            return self.zone.sites_of(request.group.bundle, origin)
        far = request.target.site if request.target else None
        return [site for site in dict.fromkeys((origin, far)) if site]

    def _still_busy(
        self, request: Request, full: list[SiteState], in_the_way: list[Call], own: Call | None
    ) -> list[SiteState]:
        """Of the full sites, those that the call cannot start without and has no channel coming at."""
        full = [site for site in full if not any(site in call.channels for call in in_the_way)]
        group = request.group
        # A call in progress already goes without the sites that are waiting to join it.
        if group is None or not (own or (group.entry.start or self.settings.start) == "fast"):
            return full
        critical = [] if own else [member.critical for member in group.bundle.groups]
        return [
            site for site in full if site is request.unit.site or any(site in tally for tally in critical)
        ]

    def _pre_empt(self, request: Request, busy: list[SiteState]) -> bool:
        """Ruthless pre-emption: an emergency ends the least important call at each busy site."""
        own = request.group.entry.pre_emption if request.group else None
        if not (request.options & EMERGENCY and (self.settings.pre_emption if own is None else own)):
            return False
        exposed = [[call for call in site.calls.values() if not call.options & EMERGENCY] for site in busy]
        if not all(exposed):
            return False
        for site, calls in zip(busy, exposed, strict=True):
            if not site.free:
                victim = max(
                    calls, key=lambda call: (call.talker is None, call.request.priority, call.granted)
                )
                self.calls.cut(victim, DenyReason.PRE_EMPTED)
        return True

    def _enqueue(self, request: Request, busy: list[SiteState]) -> None:
        unit, group, now = request.unit, request.group, self.node.now
        recent = group is not None and now - group.last_talked < self.settings.recent_user
        level = request.priority if self.zone.priorities else LOWEST_PRIORITY
        # An emergency goes ahead even of a talkgroup that was given priority 1.
        request.rank = self.zone.queue.rank(0 if request.options & EMERGENCY else level, recent)
        unit.request = request
        self.queued[request] = None
        if request.target:
            self.private[request] = None
        self.watch(request)
        if busy:
            self.zone.queue.park(request, busy[0])
        if unit.site:
            reason = QueueReason.NO_CHANNEL if busy else QueueReason.GROUP_ACTIVE
            unit.site.broadcast(osp.Queued(1, SERVICE_TYPES[request.kind], reason, _called(request), unit.id))
        site, names = unit.site.name if unit.site else None, [site.name for site in busy]
        self.node.emit(
            CallQueued(
                now, unit.id, request.talkgroup, request.priority, site, names, KIND_NAMES[request.kind]
            )
        )

    def watch(self, request: Request) -> None:
        """Have a queued request woken by any change to the talkgroups that it would take in."""
        self._unwatch(request)
        request.watching = request.group.bundle.groups if request.group else []
        for group in request.watching:
            group.requests[request] = None

    def _unwatch(self, request: Request) -> None:
        for group in request.watching:
            del group.requests[request]
        self._make_way(request)

    def _make_way(self, request: Request) -> None:
        """A multigroup call holds up its members' calls only while it waits for nothing but them."""
        for group in request.watching if len(request.watching) > 1 else ():
            for other in group.requests:
                if other.behind_multigroup:
                    other.behind_multigroup = False
                    self.zone.queue.wake(other)

    def demote(self, request: Request) -> None:
        """A queued call's emergency is over."""
        request.options &= ~EMERGENCY
        request.priority = self.priority(request.unit, request.group, request.options)
        request.rank = (request.priority if self.zone.priorities else LOWEST_PRIORITY, *request.rank[1:])
        self.zone.queue.wake(request)

    def attempt(self, waiter: Waiter) -> None:
        """A waiter's turn has come."""
        if isinstance(waiter, LateEntry):
            if waiter.site.free:
                self.calls.join(waiter.call, waiter.site)
            else:
                self.zone.queue.park(waiter, waiter.site)
            return
        assert isinstance(waiter, Request)
        if waiter.target and (denial := self.zone.unit_calls.target_denial(waiter)):
            self.withdraw(waiter, denial.name.lower())
            self.send_denial(waiter, denial, insist=True)
            self._report_denial(waiter.unit.site, waiter.unit.id, waiter.kind, 0, denial)
        elif busy := self._serve(waiter):
            self.zone.queue.park(waiter, busy[0])
            self._make_way(waiter)

    def withdraw(self, request: Request, reason: str) -> None:
        self._forget(request)
        wait = round(self.node.now - request.since, 6)
        self.node.emit(CallDequeued(self.node.now, request.unit.id, request.talkgroup, reason, wait))

    def _forget(self, request: Request) -> None:
        request.unit.request = None
        del self.queued[request]
        self.private.pop(request, None)
        self.zone.queue.remove(request)
        self._unwatch(request)

    def deny(self, request: Request, reason: DenyReason) -> None:
        self.refuse(request.unit.site, request.unit.id, request.kind, _called(request), reason)

    def refuse(
        self, site: SiteState | None, radio: int, kind: CallKind, called: int, reason: DenyReason
    ) -> None:
        if site:
            site.broadcast(osp.Deny(1, SERVICE_TYPES[kind], reason, called, radio))
        self._report_denial(site, radio, kind, called, reason)

    def _report_denial(
        self, site: SiteState | None, radio: int, kind: CallKind, called: int, reason: DenyReason
    ) -> None:
        talkgroup, name = called if kind is CallKind.GROUP else 0, site.name if site else None
        self.node.emit(
            CallDenied(self.node.now, radio, talkgroup, reason.name.lower(), name, KIND_NAMES[kind])
        )

    def send_denial(self, request: Request, reason: DenyReason, insist: bool = False) -> None:
        if site := request.unit.site:
            denial = osp.Deny(1, SERVICE_TYPES[request.kind], reason, _called(request), request.unit.id)
            if insist:
                self.zone.notices.insist(site, request.unit.id, denial, CALLS)
            else:
                site.broadcast(denial)

    def on_group_request(self, site: SiteState, message: isp.GroupVoiceRequest) -> None:
        radio, talkgroup, options = message.source_address, message.group_address, message.service_options
        unit = self.zone.mobility.join(site, radio, talkgroup, bool(options & EMERGENCY))
        if isinstance(unit, DenyReason):
            self.refuse(site, radio, CallKind.GROUP, talkgroup, unit)
        else:
            priority = self.priority(unit, unit.group, options)
            self.submit(Request(unit, CallKind.GROUP, options, priority, self.node.now, unit.group))

    def cancel(self, unit: Unit) -> None:
        """The radio no longer wants what it asked for."""
        call = unit.call
        if unit.request:
            self.withdraw(unit.request, "cancelled")
        elif call and call.talker is unit and (not call.keyed or call.request.kind is CallKind.DATA):
            self.calls.dekey(call, "cancelled")


def _called(request: Request) -> int:
    return request.target.id if request.target else request.talkgroup


def _behind_multigroup(request: Request, group: Group) -> bool:
    """Without this, members that took turns to talk could keep a multigroup call waiting for ever."""
    if request.options & EMERGENCY or len(group.bundle.groups) > 1:
        return False
    return any(
        len(other.watching) > 1 and other.parked_at is None and other.since <= request.since
        for other in group.requests
    )


def _calls_in_the_way(request: Request) -> list[Call]:
    if request.group is None:
        return [request.unit.call] if request.unit.call else []
    groups = request.group.bundle.groups
    if len(groups) == 1:
        return [groups[0].call] if groups[0].call else []
    return list(dict.fromkeys(group.call for group in groups if group.call))
