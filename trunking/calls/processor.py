"""Call processing as a whole: it takes link messages from sites, and sends them link messages back."""

from collections import deque
from collections.abc import Callable, Iterable
from typing import Any

from protocol import isp, osp, site_link, tsbk
from protocol.datagram import Record
from protocol.layout import MalformedError
from protocol.values import DenyReason
from trunking.calls.calls import Calls
from trunking.calls.directory import Directory
from trunking.calls.emergency import Emergencies
from trunking.calls.mobility import Mobility
from trunking.calls.notices import Notices
from trunking.calls.polling import Polling
from trunking.calls.queue import BusyQueue
from trunking.calls.requests import Requests
from trunking.calls.state import Bundle, Call, Group, SiteState, Unit, count, discard
from trunking.calls.unit_calls import UnitCalls
from trunking.fleetmap import model
from trunking.fleetmap.plan import Site
from trunking.node.core import Node

Handlers = dict[type, Callable[[SiteState, Any], None]]


class CallProcessor:
    def __init__(self, node: Node, directory: Directory, sites: Iterable[Site], alone: bool = False) -> None:
        """`alone` is site trunking."""
        self.node = node
        self.directory = directory
        self.plan = directory.plan
        self.settings = self.plan.settings
        self.alone = alone
        self.priorities = not alone or self.settings.site_trunking.priorities
        self.private_calls = self.settings.private_calls and (
            not alone or self.settings.site_trunking.private_calls
        )
        self.data = not alone or self.settings.site_trunking.data
        self.sites = {
            site: SiteState(site, site.name, {channel.number: channel.megahertz for channel in site.channels})
            for site in sites
        }
        self.groups: dict[int, Group] = {}
        self.on_grant: Callable[[Call], None] = lambda call: None
        self.on_register: Callable[[Unit], None] = lambda unit: None

        self.notices = Notices(node)
        self.calls = Calls(self)
        self.requests = Requests(self)
        self.queue = BusyQueue(node, self.requests.attempt)
        self.mobility = Mobility(self)
        self.emergencies = Emergencies(self)
        self.unit_calls = UnitCalls(self)
        self.polling = Polling(self)

        self._records: Handlers = {
            site_link.Request: self._on_request,
            site_link.KeyUp: self.calls.on_key_up,
            site_link.Dekey: self.calls.on_dekey,
            site_link.Audio: self.calls.on_audio,
            site_link.Upload: self.mobility.restore,
            site_link.Channels: self._on_channels,
        }
        self.blocks: Handlers = {
            isp.GroupVoiceRequest: self.requests.on_group_request,
            isp.RegistrationRequest: self.mobility.on_registration,
            isp.LocationRegistrationRequest: self.mobility.on_location,
            isp.AffiliationRequest: self.mobility.on_affiliation,
            isp.AffiliationQueryResponse: self.mobility.on_affiliation,
            isp.DeregistrationRequest: self.mobility.on_deregistration,
            isp.EmergencyAlarmRequest: self.emergencies.on_alarm,
            isp.CancelServiceRequest: self._on_cancel,
            isp.UnitVoiceRequest: self.unit_calls.on_private_request,
            isp.UnitAnswerResponse: self.unit_calls.on_answer,
            isp.CallAlertRequest: self.unit_calls.on_call_alert,
            isp.UnitAcknowledge: self.unit_calls.on_acknowledge,
            isp.StatusUpdateRequest: self.unit_calls.on_status,
            isp.DataChannelRequest: self.unit_calls.on_data_request,
            isp.MessageUpdateRequest: self._on_unsupported,
        }

    def handle(self, site: SiteState, record: Record | None) -> None:
        if self.queue.stirred:
            self.queue.flush()  # so that a newcomer cannot take a channel that the queue is owed
        if handler := self._records.get(type(record)):
            handler(site, record)

    def _on_request(self, site: SiteState, record: site_link.Request) -> None:
        try:
            message = tsbk.decode(record.block, True)
        except MalformedError:
            self.node.counters["malformed"] += 1
            return
        if self.notices.pending:
            self.notices.heard(site, message)
        if handler := self.blocks.get(type(message)):
            handler(site, message)

    def _on_cancel(self, site: SiteState, message: isp.CancelServiceRequest) -> None:
        unit = self.mobility.units.get(message.source_address)
        if unit and message.service_type == isp.EmergencyAlarmRequest.OPCODE:
            self.emergencies.clear(unit)
        elif unit:
            self.requests.cancel(unit)
        site.broadcast(osp.Acknowledge(0, 0, message.OPCODE, 0, message.source_address))

    def _on_unsupported(self, site: SiteState, message: isp.MessageUpdateRequest) -> None:
        site.broadcast(osp.Deny(0, message.OPCODE, DenyReason.NOT_SUPPORTED, 0, message.source_address))

    # Sites.

    def _on_channels(self, site: SiteState, report: site_link.Channels) -> None:
        numbers = dict.fromkeys(site_link.unpack_numbers(report.voice))
        self._set_channels(site, [number for number in numbers if number in site.megahertz])

    def _set_channels(self, site: SiteState, working: list[int]) -> None:
        had_any = bool(site.working)
        site.working = working
        site.free = deque(channel for channel in working if channel not in site.calls)
        for channel, call in list(site.calls.items()):
            if channel not in working:
                self.calls.channel_failed(call, site)
        self.queue.channel_freed(site)
        if had_any != bool(working):
            # A site with no channel at all is left out of calls, rather than holding them up everywhere.
            self.queue.wake_all_at(site)
            for call in list(self.calls.active.values()):
                if call.bundle:
                    self.calls.fit(call)

    def lose_site(self, site: SiteState, reason: str) -> None:
        site.send = discard
        for call in list(site.calls.values()):
            if (call.talker and call.talker.site is site) or len(call.channels) == 1:
                self.calls.end(call, reason)
        for unit in list(site.units.values()):
            self.mobility.forget(unit, reason)
        self._set_channels(site, [])

    def close(self, reason: str) -> None:
        for request in list(self.requests.queued):
            self.requests.withdraw(request, reason)
        for call in list(self.calls.active.values()):
            self.calls.end(call, reason)
        for unit in self.mobility.units.values():
            unit.site = None  # which ends any poll of it
        self.polling.timer.cancel()
        self.notices.close()

    def sites_of(self, bundle: Bundle, origin: SiteState | None) -> list[SiteState]:
        """The sites that a call takes a channel at, with its talker's first."""
        sites = [origin] if origin else []
        for group in bundle.groups:
            sites += [
                site for site in (*group.members, *group.requested) if site is not origin and site.working
            ]
        return sites if origin and len(sites) < 3 else list(dict.fromkeys(sites))

    # Talkgroups.

    def group(self, talkgroup: int, trusted: bool = False) -> Group | None:
        """Made on first use, so cost follows activity. `trusted` takes a site's word that it exists."""
        group = self.groups.get(talkgroup)
        if group is None:
            entry = self.directory.talkgroup(talkgroup)
            if entry is None and 0 < talkgroup < 0xFFFF and (trusted or not self.directory.checks):
                entry = model.Talkgroup(name=str(talkgroup), id=talkgroup)
            if entry:
                group = self.groups[talkgroup] = Group(entry, talkgroup)
                self._read_entry(group, 1)
                group.bundle = self.own_bundle(group)
        return group

    def _read_entry(self, group: Group, change: int) -> None:
        def ours(refs: list[int | str]) -> list[SiteState]:
            return [state for ref in refs if (state := self.sites.get(self.plan.site(ref)))]

        group.requested = list(dict.fromkeys(ours(group.entry.requested_sites)))
        for site in ours(group.entry.critical_sites):
            count(group.critical, site, change)

    def own_bundle(self, group: Group) -> Bundle:
        members = (self.group(self.plan.names.talkgroup(ref)) for ref in group.entry.members)
        return Bundle(group.id, list(dict.fromkeys([group, *filter(None, members)])))

    def rebundle(self, group: Group, bundle: Bundle, reason: str) -> None:
        """Change what a call on a talkgroup takes in, as a patch does. A call in progress on it ends."""
        if group.call:
            self.calls.cut(group.call, DenyReason.CHANNEL_FAILED, reason)  # so that its talker asks again
        group.bundle = bundle
        for request in list(group.requests):
            self.requests.watch(request)
            self.queue.wake(request)

    def review_talkgroup(self, talkgroup: int) -> None:
        """Apply a change to a talkgroup's entry or its temporary access at once."""
        group, entry = self.groups.get(talkgroup), self.directory.talkgroup(talkgroup)
        if group and entry:
            regrouped = entry.members != group.entry.members
            self._read_entry(group, -1)
            group.entry = entry
            self._read_entry(group, 1)
            if regrouped:
                self.rebundle(group, self.own_bundle(group), "changed")
            self.group_changed(group)
        for unit in [unit for unit in self.mobility.units.values() if unit.selected == talkgroup]:
            self.mobility.review(unit)

    def group_changed(self, group: Group) -> None:
        """The sites that a talkgroup needs are not what they were."""
        if group.call:
            self.calls.fit(group.call)
        for request in group.requests:
            self.queue.wake(request)
