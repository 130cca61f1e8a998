"""A console's transmissions."""

from typing import Literal

from pydantic import Field

from trunking.actions.base import Action, RadioRef, TalkgroupRef, Target
from trunking.schema import Duration


class ConsolePtt(Action):
    """Transmit from a wireline console, taking the talkgroup over from a radio that is talking."""

    TARGET = Target.CONTROLLER
    do: Literal["console_ptt"] = "console_ptt"
    console: RadioRef
    talkgroup: TalkgroupRef
    duration: Duration | None = Field(default=None, alias="for")


class ConsoleRelease(Action):
    """End a console's transmission."""

    TARGET = Target.CONTROLLER
    do: Literal["console_release"] = "console_release"
    console: RadioRef
