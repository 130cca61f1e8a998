"""Simulated radios and their random calls. Several radio processes each take their share."""

from typing import Literal

from pydantic import Field, model_validator

from trunking.actions.base import Action, SiteRefs, Target
from trunking.schema import Duration, Name

MOST_RADIOS = 2_000_000
MOST_CALLS_PER_HOUR = 100_000_000


class AddRadios(Action):
    """Spread more simulated radios over the system, or over some sites, and switch them on."""

    TARGET = Target.RADIOS
    do: Literal["add_radios"] = "add_radios"
    count: int = Field(ge=0, le=MOST_RADIOS)
    sites: SiteRefs | None = None
    over: Duration | None = None
    """They switch on across this time. By default it is as short as the control channels can bear."""


class StopRadios(Action):
    """Stop all random calls, and switch off the radios that `add_radios` made. Each deregisters."""

    TARGET = Target.RADIOS
    do: Literal["stop_radios"] = "stop_radios"
    over: Duration | None = None
    """They switch off across this time. By default it is as short as the control channels can bear."""


class CountRadios(Action):
    """Give a process's radios by state, and its rate of calls. It costs far less than the whole state."""

    TARGET = Target.RADIOS
    do: Literal["count_radios"] = "count_radios"


class Traffic(Action):
    """Start Poisson calls, replacing the stream of the same `name`. A rate of 0 stops it.

    Simulated radios make the calls; where there are none, listed ones do.
    """

    TARGET = Target.RADIOS
    do: Literal["traffic"] = "traffic"
    name: Name = "background"
    calls_per_hour: float = Field(ge=0, le=MOST_CALLS_PER_HOUR)
    talk_time: Duration = Field(default=5.0, gt=0)
    talk_times: Literal["exponential", "fixed"] = "exponential"
    sites: SiteRefs | None = None
    """Only radios that were placed at these sites call."""
    duration: Duration | None = Field(default=None, alias="for")
    ramp_from: float | None = Field(default=None, ge=0, le=MOST_CALLS_PER_HOUR)
    """Calls an hour at the start. The rate goes from it to `calls_per_hour` in a straight line."""

    @model_validator(mode="after")
    def _ramp_ends(self) -> "Traffic":
        if self.ramp_from is not None and not self.duration:
            raise ValueError("a ramp needs `for`")
        return self
