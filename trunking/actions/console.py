"""What a dispatcher does at a console."""

from typing import Literal

from pydantic import Field, model_validator

from trunking.actions.base import Action, RadioRef, TalkgroupRef, TalkgroupRefs, Target
from trunking.schema import Duration, Name

MOST_PATCHED = 16


class ConsoleAction(Action):
    TARGET = Target.LAB
    console: RadioRef


class ConsolePtt(ConsoleAction):
    """Transmit on a talkgroup, on several `talkgroups` at once, or on a conventional `channel`."""

    do: Literal["console_ptt"] = "console_ptt"
    talkgroup: TalkgroupRef | None = None
    talkgroups: TalkgroupRefs = Field(default_factory=list)
    channel: Name | None = None
    duration: Duration | None = Field(default=None, alias="for")

    @model_validator(mode="after")
    def _somewhere(self) -> "ConsolePtt":
        if self.talkgroup is None and not self.talkgroups and self.channel is None:
            raise ValueError("give a talkgroup, talkgroups or a channel")
        return self


class ConsoleRelease(ConsoleAction):
    """End a console's transmission."""

    do: Literal["console_release"] = "console_release"


class EmergencyTraffic(ConsoleAction):
    """Declare "emergency traffic only" on a talkgroup, or with `on: false` lift it."""

    do: Literal["emergency_traffic"] = "emergency_traffic"
    talkgroup: TalkgroupRef
    on: bool = True
    marker: bool = False
    """Repeat a short tone while the talkgroup is quiet."""


class FailConsole(ConsoleAction):
    """Put a console out of order."""

    do: Literal["fail_console"] = "fail_console"


class RestoreConsole(ConsoleAction):
    """Repair a console."""

    do: Literal["restore_console"] = "restore_console"


class WirelineAction(Action):
    TARGET = Target.CONTROLLER
    console: RadioRef


class Patch(WirelineAction):
    """Join talkgroups into one, under the first one's ID."""

    do: Literal["patch"] = "patch"
    talkgroups: TalkgroupRefs = Field(min_length=2, max_length=MOST_PATCHED)


class Unpatch(WirelineAction):
    """End the patch that a talkgroup is in."""

    do: Literal["unpatch"] = "unpatch"
    talkgroup: TalkgroupRef


class AcknowledgeEmergency(WirelineAction):
    """Take charge of a radio's emergency alarm."""

    do: Literal["acknowledge_emergency"] = "acknowledge_emergency"
    radio: RadioRef


class ResetEmergency(WirelineAction):
    """Clear an emergency from a console. A radio that has not been cleared raises it again when it keys."""

    do: Literal["reset_emergency"] = "reset_emergency"
    radio: RadioRef


class ConsoleAlert(WirelineAction):
    """Send a call alert to a radio from a wireline console."""

    do: Literal["console_alert"] = "console_alert"
    radio: RadioRef


class WirelinePtt(WirelineAction):
    """The controller's part of `console_ptt`, for use without a lab."""

    do: Literal["wireline_ptt"] = "wireline_ptt"
    talkgroups: TalkgroupRefs = Field(min_length=1)
    duration: Duration | None = Field(default=None, alias="for")
    marker: bool = False
    """A marker tone, which gives way to everyone."""


class WirelineRelease(WirelineAction):
    """The controller's part of `console_release`."""

    do: Literal["wireline_release"] = "wireline_release"


class WirelineConnect(WirelineAction):
    """The controller's part of `fail_console` and `restore_console`."""

    do: Literal["wireline_connect"] = "wireline_connect"
    on: bool = True
