"""Simulated radios and their random calls. Several radio processes each take their share."""

from typing import Literal

from pydantic import Field

from trunking.actions.base import Action, SiteRefs, Target
from trunking.schema import Duration, Name


class AddRadios(Action):
    """Spread more simulated radios over the system, or over some sites, and switch them on."""

    TARGET = Target.RADIOS
    do: Literal["add_radios"] = "add_radios"
    count: int = Field(ge=0, le=2_000_000)
    sites: SiteRefs | None = None
    over: Duration | None = None
    """They switch on across this time. By default it is as short as the control channels can bear."""


class Traffic(Action):
    """Start Poisson calls, replacing the stream of the same `name`. A rate of 0 stops it.

    Simulated radios make the calls; where there are none, listed ones do.
    """

    TARGET = Target.RADIOS
    do: Literal["traffic"] = "traffic"
    name: Name = "background"
    calls_per_hour: float = Field(ge=0, le=100_000_000)
    talk_time: Duration = Field(default=5.0, gt=0)
    talk_times: Literal["exponential", "fixed"] = "exponential"
    sites: SiteRefs | None = None
    """Only radios that were placed at these sites call."""
    duration: Duration | None = Field(default=None, alias="for")
