"""Temporary site access."""

from typing import Literal

from pydantic import Field, model_validator

from trunking.actions.attributed import Attributed
from trunking.actions.base import SiteRefs, TalkgroupRef, Target
from trunking.schema import DAY, Duration, Name

EMERGENCY_LIMIT = 14 * DAY
EXCEPTION_LIMIT = 60 * DAY


class GrantAccess(Attributed):
    """Open a talkgroup at more sites, or statewide, for at most 60 days, or 14 in an emergency."""

    TARGET = Target.CONTROLLER
    do: Literal["grant_access"] = "grant_access"
    talkgroup: TalkgroupRef
    sites: SiteRefs | None = None
    duration: Duration = Field(alias="for", gt=0)
    emergency: bool = False
    requested_by: Name
    approved_by: Name | None = None
    """Only an emergency may go without, when no approver can be reached."""

    @model_validator(mode="after")
    def _within_the_rules(self) -> "GrantAccess":
        kind, limit = ("emergency", EMERGENCY_LIMIT) if self.emergency else ("temporary", EXCEPTION_LIMIT)
        if self.duration > limit:
            raise ValueError(f"{kind} access lasts at most {limit / DAY:g} days, not {self.duration / DAY:g}")
        if self.approved_by is None and not self.emergency:
            raise ValueError("approved_by is required, except in an emergency")
        return self


class RevokeAccess(Attributed):
    """End a talkgroup's temporary access early."""

    TARGET = Target.CONTROLLER
    do: Literal["revoke_access"] = "revoke_access"
    talkgroup: TalkgroupRef
