"""The rules that hold at every moment.

Each is worked out afresh from where the radios are, and not from the tallies that call processing keeps.
"""

from collections import Counter
from collections.abc import Iterator

from protocol.values import EMERGENCY
from sitesim.site import SiteNode
from trunking.calls.directory import Directory
from trunking.calls.processor import CallProcessor
from trunking.calls.state import Bundle, Call, Group, Request, SiteState, Unit
from trunking.fleetmap.model import Talkgroup
from trunking.fleetmap.plan import Plan, Site

Finding = tuple[str, str]  # the rule, and what broke it


def at_site(site: SiteNode) -> Iterator[Finding]:
    held = [assignment.channel for assignment in site.voice.calls.values()]
    for channel in held:
        where = f"{channel.megahertz} MHz at {site.site.name}"
        if held.count(channel) > 1 or channel == site.control.channel:
            yield "one_call_per_channel", f"{where} has two uses"
        if channel in site.failed:
            yield "no_call_on_failed_channel", f"{where} has failed, and carries a call"


class Barring:
    """Which sites a talkgroup's profile bars."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._allowed: dict[int, tuple[Talkgroup, frozenset[Site] | None]] = {}
        self.ever_opened: set[int] = set()

    def note_openings(self, directory: Directory) -> None:
        """Temporary access, and an administrator's change of sites, are not in a site's own fleetmap."""
        self.ever_opened.update(directory.temporary)
        for number, entry in directory.changed_talkgroups.items():
            listed = self._plan.talkgroups.get(number)
            if listed and (entry.access, entry.requested_sites) != (listed.access, listed.requested_sites):
                self.ever_opened.add(number)

    def bars(self, zone: CallProcessor, group: Group, site: Site) -> bool:
        if zone.alone and (group.id in self.ever_opened or not zone.directory.checks):
            return False  # a site on its own keeps the members that the controller gave it
        if group.id not in self._allowed or self._allowed[group.id][0] is not group.entry:
            self._allowed[group.id] = group.entry, self._plan.allowed_sites(group.entry)
        lists = self._allowed[group.id][1], zone.directory.temporary.get(group.id, frozenset())
        return all(sites is not None and site not in sites for sites in lists)


class Audit:
    """One look at the controller's call processing, or at a site's own."""

    def __init__(self, zone: CallProcessor, barring: Barring) -> None:
        self.zone = zone
        self.barring = barring
        self.calls = list(zone.calls.active.values())
        self.used = Counter((site, channel) for call in self.calls for site, channel in call.channels.items())
        self.members: dict[Group | None, list[Unit]] = {}
        for unit in zone.mobility.units.values() if self.calls or zone.requests.queued else ():
            self.members.setdefault(unit.group, []).append(unit)

    def findings(self) -> Iterator[Finding]:
        yield from self._channels()
        yield from self._talkers()
        for call in self.calls:
            if call.bundle:
                yield from self._reach(call, call.bundle)
                yield from self._access(call, call.bundle)
        for request in self.zone.requests.queued:
            if self._could_start(request):
                yield "no_queued_call_could_be_served", f"radio {request.unit.id} waits for nothing"

    def _has_room(self, site: SiteState) -> bool:
        return any((site, channel) not in self.used for channel in site.working)

    def _units(self, bundle: Bundle) -> list[Unit]:
        return [unit for group in bundle.groups for unit in self.members.get(group, ())]

    def _needed(self, bundle: Bundle) -> list[SiteState]:
        sites = [unit.site for unit in self._units(bundle) if unit.site]
        sites += [site for group in bundle.groups for site in group.requested]
        return [site for site in dict.fromkeys(sites) if site.working]

    def _channels(self) -> Iterator[Finding]:
        for (site, channel), calls in self.used.items():
            where = f"{site.megahertz[channel]} MHz at {site.name}"
            if calls > 1 or channel in site.free:
                yield "one_call_per_channel", f"{where} is given out twice"
            if channel not in site.working:
                yield "no_call_on_failed_channel", f"{where} has failed, and carries a call"

    def _talkers(self) -> Iterator[Finding]:
        groups = Counter(group.id for call in self.calls if call.bundle for group in call.bundle.groups)
        talkers = Counter(call.talker.id for call in self.calls if call.talker and call.talker.site)
        for kind, counts in (("talkgroup", groups), ("radio", talkers)):
            for number, calls in counts.items():
                if calls > 1:
                    yield "one_talker_per_call", f"{kind} {number} is in {calls} calls"

    def _reach(self, call: Call, bundle: Bundle) -> Iterator[Finding]:
        needed = self._needed(bundle)
        for site in dict.fromkeys((*needed, *call.channels)):
            where = f"talkgroup {bundle.address} at {site.name}"
            if site not in needed:
                yield "channels_only_where_needed", f"{where} has a channel and no member"
            elif site not in call.channels and self._has_room(site):
                yield "no_queued_call_could_be_served", f"{where} could join its call"

    def _access(self, call: Call, bundle: Bundle) -> Iterator[Finding]:
        in_distress = [unit.site for unit in self._units(bundle) if unit.emergency]
        for site in call.channels:
            barred = all(self.barring.bars(self.zone, group, site.plan) for group in bundle.groups)
            if barred and site not in in_distress:
                yield "no_grant_at_barred_site", f"talkgroup {bundle.address} has a channel at {site.name}"
        talker = call.talker
        if talker and talker.site and talker.entry.sites is not None and self.zone.directory.checks:
            allowed = map(self.zone.plan.site, talker.entry.sites)
            if talker.site.plan not in allowed and not talker.emergency:
                yield "no_grant_at_barred_site", f"radio {talker.id} is talking at {talker.site.name}"

    def _could_start(self, request: Request) -> bool:
        sites = [unit.site for unit in (request.unit, request.target) if unit and unit.site]
        if request.group is None:
            return all(map(self._has_room, sites))
        bundle = request.group.bundle
        others = [call for call in self.calls if call.bundle and set(call.bundle.groups) & set(bundle.groups)]
        urgent = bool(request.options & EMERGENCY)
        if any(call.talker and (not urgent or call.options & EMERGENCY) for call in others):
            return False
        waiting = [other for other in self.zone.requests.queued if other.parked_at is None and other.group]
        if not urgent and any(
            other.group and other.group.bundle is not bundle and request.group in other.group.bundle.groups
            for other in waiting
            if other.since <= request.since
        ):
            return False  # a multigroup call goes first
        if (request.group.entry.start or self.zone.settings.start) == "all":
            sites += self._needed(bundle)
        else:
            named = [self.zone.plan.site(ref) for each in bundle.groups for ref in each.entry.critical_sites]
            critical = [unit.site for unit in self._units(bundle) if unit.entry.critical]
            sites += [site for site in self._needed(bundle) if site.plan in named or site in critical]
        return all(self._has_room(site) or any(site in call.channels for call in others) for site in sites)
