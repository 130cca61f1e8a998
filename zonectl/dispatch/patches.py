"""Patches. Sites announce each as a supergroup, under its first member's ID."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from protocol import site_link
from trunking.actions.console import Patch, Unpatch
from trunking.calls.state import Bundle, SiteState
from trunking.errors import BadInput
from trunking.events.dispatch import Patched, Unpatched

if TYPE_CHECKING:
    from zonectl.controller import Controller
    from zonectl.zone import Zone

KIND = "patch"


class Patches:
    def __init__(self, controller: Controller) -> None:
        self.controller = controller
        controller.on(Patch, self._patch)
        controller.on(Unpatch, self._unpatch)

    def describe(self) -> list[dict[str, Any]]:
        return [{"talkgroup": int(key), **patch} for key, patch in self.controller.stored.all(KIND).items()]

    def restore(self) -> Iterator[str]:
        node = self.controller
        for patch in self.describe():
            entries = map(node.directory.talkgroup, patch["talkgroups"])
            if not all(entry and not entry.members for entry in entries):
                node.stored.put(KIND, patch["talkgroup"], None)
                yield f"the patch under talkgroup {patch['talkgroup']} has lost a member, and is ended"
            elif node.zone:
                self._join(node.zone, patch["talkgroups"])

    def attach(self, zone: Zone) -> None:
        zone.on_site_up.append(self._tell)
        for patch in self.describe():
            self._join(zone, patch["talkgroups"])

    def _tell(self, site: SiteState) -> None:
        for patch in self.describe():
            site.send(site_link.Patch(patch["talkgroup"], site_link.pack_numbers(patch["talkgroups"])))

    def _holding(self, talkgroup: int) -> dict[str, Any] | None:
        return next((patch for patch in self.describe() if talkgroup in patch["talkgroups"]), None)

    def _patch(self, action: Patch) -> None:
        node = self.controller
        zone, console = node.running(), node.consoles.working(action.console)
        entries = {entry.id: entry for entry in map(node.talkgroup, action.talkgroups)}
        if len(entries) < 2:
            raise BadInput("a patch needs two or more different talkgroups")
        for entry in entries.values():
            if entry.members or not entry.enabled:
                raise BadInput(f"{entry.name} is {'a multigroup' if entry.members else 'disabled'}")
            if self._holding(entry.id):
                raise BadInput(f"{entry.name} is in a patch already")
        members = list(entries)
        node.stored.put(KIND, members[0], {"talkgroups": members, "console": console.name})
        node.emit(Patched(node.now, members[0], members, console.name))
        self._join(zone, members)

    def _join(self, zone: Zone, members: list[int]) -> None:
        groups = list(filter(None, map(zone.processor.group, members)))
        self._announce(zone, members[0], members)
        bundle = Bundle(members[0], groups, site_link.CallKind.PATCH)
        for group in groups:
            zone.processor.rebundle(group, bundle, "patched")

    def _unpatch(self, action: Unpatch) -> None:
        node = self.controller
        zone, console = node.running(), node.consoles.working(action.console)
        talkgroup = node.plan.names.talkgroup(action.talkgroup)
        patch = self._holding(talkgroup)
        if patch is None:
            raise BadInput(f"{node.talkgroup(talkgroup).name} is not in a patch")
        node.stored.put(KIND, patch["talkgroup"], None)
        node.emit(Unpatched(node.now, patch["talkgroup"], patch["talkgroups"], console.name))
        self._announce(zone, patch["talkgroup"], [])
        for group in filter(None, map(zone.processor.group, patch["talkgroups"])):
            zone.processor.rebundle(group, zone.processor.own_bundle(group), "unpatched")

    @staticmethod
    def _announce(zone: Zone, supergroup: int, members: list[int]) -> None:
        for site in zone.processor.sites.values():
            site.send(site_link.Patch(supergroup, site_link.pack_numbers(members)))
