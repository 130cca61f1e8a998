"""Temporary site access, which expires by itself."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from trunking.actions.access import GrantAccess, RevokeAccess
from trunking.errors import BadInput
from trunking.events.calls import AccessEnded, AccessGranted
from trunking.times import stamp
from zonectl.administration.terms import Terms
from zonectl.stored import Value

if TYPE_CHECKING:
    from zonectl.controller import Controller

KIND = "access"


class TemporaryAccess:
    def __init__(self, controller: Controller) -> None:
        self.controller = controller
        self.directory = controller.directory
        self._terms: Terms[int] = Terms(controller, lambda talkgroup: self._end(talkgroup, "expired"))
        controller.on(GrantAccess, self._grant)
        controller.on(RevokeAccess, self._revoke)

    def restore(self) -> Iterator[str]:
        known = self.controller.plan.names.sites
        for key, grant in self.controller.stored.all(KIND).items():
            if gone := [site for site in grant["sites"] or () if known.get(site) is None]:
                yield f"talkgroup {key}: its temporary access names {', '.join(gone)}, which is gone"
                grant = {**grant, "sites": [site for site in grant["sites"] if site not in gone]}
            self._open(int(key), grant)

    def _grant(self, action: GrantAccess) -> None:
        """A talkgroup has one exception at a time, so a new one replaces the last."""
        node = self.controller
        node.running()
        talkgroup = node.talkgroup(action.talkgroup).id
        sites = None if action.sites is None else [node.plan.site(ref).name for ref in action.sites]
        until = node.unix_time + action.duration
        record = action.model_dump(include={"emergency", "requested_by", "approved_by"})
        grant = {"sites": sites, "until": until, **record}
        node.stored.put(KIND, talkgroup, grant)
        node.emit(AccessGranted(node.now, talkgroup, sites, stamp(until), **record))
        self._open(talkgroup, grant)

    def _open(self, talkgroup: int, grant: Value) -> None:
        sites, plan = grant["sites"], self.controller.plan
        self._terms.set(talkgroup, grant["until"])
        self.directory.temporary[talkgroup] = None if sites is None else frozenset(map(plan.site, sites))
        self._review(talkgroup)

    def _revoke(self, action: RevokeAccess) -> None:
        self.controller.running()
        entry = self.controller.talkgroup(action.talkgroup)
        if entry.id not in self.directory.temporary:
            raise BadInput(f"{entry.name} has no temporary access")
        self._end(entry.id, "revoked")

    def _end(self, talkgroup: int, reason: str) -> None:
        self._terms.set(talkgroup, None)
        del self.directory.temporary[talkgroup]
        self.controller.stored.put(KIND, talkgroup, None)
        self.controller.emit(AccessEnded(self.controller.now, talkgroup, reason))
        self._review(talkgroup)

    def _review(self, talkgroup: int) -> None:
        if self.controller.zone:
            self.controller.zone.processor.review_talkgroup(talkgroup)

    def describe(self) -> list[dict[str, Any]]:
        return [
            {"talkgroup": int(key), **grant, "until": stamp(grant["until"])}
            for key, grant in self.controller.stored.all(KIND).items()
        ]
