"""What an administrator does to radios, talkgroups and agencies."""

from typing import Annotated, Any, Literal

from pydantic import Field, create_model

from trunking.actions.attributed import Attributed
from trunking.actions.base import Action, RadioRef, SiteRefs, TalkgroupRef, Target
from trunking.fleetmap.model import Radio, Talkgroup
from trunking.schema import DAY, Duration, Model, Name, OneOrMore, RadioId, TalkgroupId

RadioRefs = Annotated[list[RadioRef], OneOrMore, Field(min_length=1)]
Term = Annotated[Duration, Field(gt=0, le=3660 * DAY)]


class Change(Attributed):
    TARGET = Target.CONTROLLER


def _keys_of(entry: type[Model], *keys: str) -> Any:
    """A change with some of the keys of a fleetmap's entry, as that has them."""
    fields: dict[str, Any] = {
        key: (entry.model_fields[key].annotation, entry.model_fields[key]) for key in keys
    }
    change = create_model(f"{entry.__name__}Change", __base__=Change, **fields)
    change.KEYS_OF = entry  # type: ignore[attr-defined]  # for `field_notes`
    return change


class RadioKeys(_keys_of(Radio, "alias", "serial", "agency", "priority", "data", "critical")):  # type: ignore[misc]
    """As in a fleetmap. Only the keys that are given count."""

    sites: SiteRefs | None = None


class AddRadio(RadioKeys):
    """Activate a new radio ID."""

    do: Literal["add_radio"] = "add_radio"
    radio: RadioId


class ChangeRadio(RadioKeys):
    """Change a radio's record and permissions at once."""

    do: Literal["change_radio"] = "change_radio"
    radio: RadioRef


class DisableRadio(Change):
    """Put a radio off the system, `for` a time or until `enable_radio`."""

    do: Literal["disable_radio"] = "disable_radio"
    radio: RadioRef
    duration: Term | None = Field(default=None, alias="for")


class EnableRadio(Change):
    """Let a radio back on."""

    do: Literal["enable_radio"] = "enable_radio"
    radio: RadioRef


class RevertRadio(Change):
    """Drop the stored changes to a radio, so that the fleetmap file has its way."""

    do: Literal["revert_radio"] = "revert_radio"
    radio: RadioRef


_PLAIN_KEYS = ("priority", "encrypted", "owner", "authorised", "access", "start", "hang_time", "pre_emption")


class TalkgroupKeys(_keys_of(Talkgroup, *_PLAIN_KEYS)):  # type: ignore[misc]
    """As in a fleetmap. Only the keys that are given count."""

    description: str = Field(default="", max_length=1000)
    requested_sites: SiteRefs = Field(default_factory=list)
    critical_sites: SiteRefs = Field(default_factory=list)


class AddTalkgroup(TalkgroupKeys):
    """Make a new talkgroup."""

    do: Literal["add_talkgroup"] = "add_talkgroup"
    talkgroup: TalkgroupId
    name: Name


class ChangeTalkgroup(TalkgroupKeys):
    """Change a talkgroup at once."""

    do: Literal["change_talkgroup"] = "change_talkgroup"
    talkgroup: TalkgroupRef
    name: Name | None = None


class DisableTalkgroup(Change):
    """Close a talkgroup, `for` a time or until `enable_talkgroup`."""

    do: Literal["disable_talkgroup"] = "disable_talkgroup"
    talkgroup: TalkgroupRef
    duration: Term | None = Field(default=None, alias="for")


class EnableTalkgroup(Change):
    """Open a talkgroup again."""

    do: Literal["enable_talkgroup"] = "enable_talkgroup"
    talkgroup: TalkgroupRef


class RevertTalkgroup(Change):
    """Drop the stored changes to a talkgroup, so that the fleetmap file has its way."""

    do: Literal["revert_talkgroup"] = "revert_talkgroup"
    talkgroup: TalkgroupRef


class SuspendAgency(Change):
    """Put all of an agency's radios off the system: `for` a time, or until `restore_agency`."""

    do: Literal["suspend_agency"] = "suspend_agency"
    agency: Name
    duration: Term | None = Field(default=None, alias="for")


class RestoreAgency(Change):
    """Let an agency back on."""

    do: Literal["restore_agency"] = "restore_agency"
    agency: Name


class RadioCheck(Change):
    """Ask whether a radio is on the air, unseen by its user."""

    do: Literal["radio_check"] = "radio_check"
    radio: RadioRef


class Inhibit(Change):
    """Make a radio dead to its user. One that is off gets the order when it next registers."""

    do: Literal["inhibit"] = "inhibit"
    radio: RadioRef


class Uninhibit(Change):
    """Bring an inhibited radio back."""

    do: Literal["uninhibit"] = "uninhibit"
    radio: RadioRef


class Regroup(Change):
    """Move radios to a talkgroup over the air."""

    do: Literal["regroup"] = "regroup"
    radios: RadioRefs
    talkgroup: TalkgroupRef
    lock: bool = False
    """Their users cannot turn away from it."""


class CancelRegroup(Change):
    """Send regrouped radios back to the talkgroups that they had."""

    do: Literal["cancel_regroup"] = "cancel_regroup"
    radios: RadioRefs


class GetFleetmap(Action):
    """Answers with the fleetmap, with the changes made since laid over it."""

    TARGET = Target.CONTROLLER
    do: Literal["get_fleetmap"] = "get_fleetmap"


class GetAudit(Action):
    """Answers with the latest entries of the controller's audit trail."""

    TARGET = Target.CONTROLLER
    do: Literal["get_audit"] = "get_audit"
    last: int = Field(default=50, ge=1, le=1000)
