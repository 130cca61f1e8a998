"""Temporary site access, which expires by itself."""

from __future__ import annotations

from datetime import UTC, datetime
from typing import TYPE_CHECKING

from trunking.actions.access import GrantAccess, RevokeAccess
from trunking.errors import BadInput
from trunking.events.calls import AccessEnded, AccessGranted
from trunking.node.core import Timer

if TYPE_CHECKING:
    from zonectl.controller import Controller


class TemporaryAccess:
    def __init__(self, controller: Controller) -> None:
        self.controller = controller
        self.directory = controller.directory
        self._expiry: dict[int, Timer] = {}
        controller.on(GrantAccess, self.grant)
        controller.on(RevokeAccess, self.revoke)

    def grant(self, action: GrantAccess) -> None:
        """A talkgroup has one exception at a time, so a new one replaces the last."""
        node = self.controller
        node.running()
        talkgroup = node.talkgroup(action.talkgroup).id
        sites = None if action.sites is None else [node.plan.site(ref).name for ref in action.sites]
        until = node.unix_time + action.duration
        stamp = datetime.fromtimestamp(until, UTC).isoformat(timespec="seconds")
        node.emit(
            AccessGranted(
                node.now, talkgroup, sites, stamp, action.emergency, action.requested_by, action.approved_by
            )
        )
        self.open(talkgroup, sites, until)

    def open(self, talkgroup: int, sites: list[str] | None, until: float) -> None:
        node = self.controller
        if talkgroup in self._expiry:
            self._expiry[talkgroup].cancel()
        self._expiry[talkgroup] = node.after(until - node.unix_time, self._end, talkgroup, "expired")
        self.directory.temporary[talkgroup] = None if sites is None else frozenset(map(node.plan.site, sites))
        self._review(talkgroup)

    def revoke(self, action: RevokeAccess) -> None:
        self.controller.running()
        entry = self.controller.talkgroup(action.talkgroup)
        if entry.id not in self._expiry:
            raise BadInput(f"{entry.name} has no temporary access")
        self._end(entry.id, "revoked")

    def _end(self, talkgroup: int, reason: str) -> None:
        self._expiry.pop(talkgroup).cancel()
        del self.directory.temporary[talkgroup]
        self.controller.emit(AccessEnded(self.controller.now, talkgroup, reason))
        self._review(talkgroup)

    def _review(self, talkgroup: int) -> None:
        if self.controller.zone:
            self.controller.zone.processor.review_talkgroup(talkgroup)
