"""What a radio's user does."""

from typing import Annotated, Literal

from pydantic import Field, StringConstraints, model_validator

from trunking.actions.base import Action, RadioRef, SiteRef, TalkgroupRef, TalkgroupRefs, Target
from trunking.schema import Duration, Name, Position


class RadioAction(Action):
    TARGET = Target.RADIOS
    radio: RadioRef


class PowerOn(RadioAction):
    """Switch a radio on. With `near` and `talkgroup`, an ID that no radio has yet brings a new one."""

    do: Literal["power_on"] = "power_on"
    near: SiteRef | None = None
    talkgroup: TalkgroupRef | None = None


class PowerOff(RadioAction):
    """Switch a radio off. It deregisters first."""

    do: Literal["power_off"] = "power_off"


class Select(RadioAction):
    """Select a talkgroup, a conventional `channel` by name, or a `channel` by its number in a `zone`."""

    do: Literal["select"] = "select"
    talkgroup: TalkgroupRef | None = None
    zone: Name | None = None
    channel: int | Name | None = None

    @model_validator(mode="after")
    def _one_choice(self) -> "Select":
        if (self.talkgroup is None) == (self.zone is None and self.channel is None):
            raise ValueError("give a talkgroup, or else a zone or channel")
        return self


class Ptt(RadioAction):
    """Key up, and talk `for` that long from the talk permit or callback. Or else until `release_ptt`."""

    do: Literal["ptt"] = "ptt"
    duration: Duration | None = Field(default=None, alias="for")
    play: str | None = None
    """A WAV file to send. It needs the `voice` extra."""
    imbe: Annotated[str, StringConstraints(pattern=r"^([0-9a-fA-F]{22})*$")] = ""
    """Voice frames to send, 11 bytes each, in hex."""


class ReleasePtt(RadioAction):
    """Let go of the key. A queued call stays queued, and is called back."""

    do: Literal["release_ptt"] = "release_ptt"


class Emergency(RadioAction):
    """Press the emergency button."""

    do: Literal["emergency"] = "emergency"


class ClearEmergency(RadioAction):
    """End a radio's emergency."""

    do: Literal["clear_emergency"] = "clear_emergency"


class Move(RadioAction):
    """Jump to a site or a position, or travel a `route` of them."""

    do: Literal["move"] = "move"
    near: SiteRef | None = None
    position: Position | None = None
    route: list[Position | SiteRef] = Field(default_factory=list)
    speed_kmh: float = Field(default=100, gt=0)

    @model_validator(mode="after")
    def _one_destination(self) -> "Move":
        if (self.near is not None) + (self.position is not None) + bool(self.route) != 1:
            raise ValueError("give one of near, position and route")
        return self


class Scan(RadioAction):
    """Switch scanning on or off, with a new list if one is given."""

    do: Literal["scan"] = "scan"
    on: bool = True
    talkgroups: TalkgroupRefs | None = None


class SiteLock(RadioAction):
    """Stay on the present site, or roam again."""

    do: Literal["site_lock"] = "site_lock"
    on: bool = True


class Secure(RadioAction):
    """Switch encryption on or off. It starts as the selected talkgroup has it."""

    do: Literal["secure"] = "secure"
    on: bool = True


class PrivateCall(RadioAction):
    """Talk to one other radio."""

    do: Literal["private_call"] = "private_call"
    target: RadioRef
    duration: Duration | None = Field(default=None, alias="for")


class CallAlert(RadioAction):
    """Page one other radio."""

    do: Literal["call_alert"] = "call_alert"
    target: RadioRef


class SendStatus(RadioAction):
    """Send a status number to dispatch."""

    do: Literal["send_status"] = "send_status"
    status: int = Field(ge=0, le=255)


class SendData(RadioAction):
    """Send packet data, which holds a channel for its air time at 9600 bit/s."""

    do: Literal["send_data"] = "send_data"
    size: int = Field(alias="bytes", ge=1, le=64_000)


class PressButton(RadioAction):
    """Press a button. `scan`, `site_lock`, `secure` and `reset` are programmed; any other is not."""

    do: Literal["press"] = "press"
    button: Name


class LowBattery(RadioAction):
    """Run a portable's battery low, or with `on: false` change it."""

    do: Literal["low_battery"] = "low_battery"
    on: bool = True


class Watch(Action):
    """Give `heard`, `muted`, `tone` and `display` events for one radio, or for all, however many."""

    TARGET = Target.RADIOS
    do: Literal["watch"] = "watch"
    radio: RadioRef | None = None
    on: bool = True


class SwitchRepeater(Action):
    """Switch a conventional channel's repeater on or off."""

    TARGET = Target.RADIOS
    do: Literal["switch_repeater"] = "switch_repeater"
    channel: Name
    on: bool = True
