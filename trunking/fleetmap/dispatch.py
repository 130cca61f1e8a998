"""The fleetmap's consoles and dispatch practice."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from trunking.schema import DAY, MINUTE, Duration, Model, Name, Names, OneOrMore, RadioId, Ref, Refs

UnitState = Literal["available", "dispatched", "in_service", "en_route", "on_scene", "out_of_service"]
Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
Wait = Annotated[Duration, Field(gt=0)]


def _clock_time(value: Any) -> str:
    found = re.fullmatch(r"([01]?\d|2[0-3])[:.]?([0-5]\d)", value.strip()) if isinstance(value, str) else None
    if not found:
        raise ValueError(f"'{value}' is not a time on the 24-hour clock; write one such as 06:30")
    return f"{found[1]:0>2}:{found[2]}"


# Always HH:MM, so that two compare as text.
ClockTime = Annotated[str, BeforeValidator(_clock_time)]


class Console(Model):
    name: Name
    id: RadioId
    kind: Literal["wireline", "wireless"] = "wireline"
    centre: Name | None = None
    """Its dispatch centre. Consoles without one make up one centre."""
    talkgroups: Refs = Field(default_factory=list)
    """Those that it monitors, and conventional channels."""
    rank: int = Field(1, ge=1, le=10)
    """A console takes a talkgroup over from one with a larger number."""
    control_stations: Refs = Field(default_factory=list)
    """Radios that are wired to it. It works through them wherever no wireline reaches."""
    backup: Ref | None = None
    """The radio on the desk, which the dispatcher keys by hand."""

    @model_validator(mode="after")
    def _has_a_way_out(self) -> "Console":
        if self.kind == "wireless" and not self.control_stations:
            raise ValueError("a wireless console needs one of the radios under control_stations")
        return self


class Station(Model):
    name: Name
    radio: Ref
    """Its base radio, which a page alerts."""


class Department(Model):
    name: Name
    talkgroup: Ref
    """Where it is paged."""
    volunteer: bool = False
    stations: list[Station] = Field(min_length=1)
    night_limit: int | None = Field(None, ge=1)
    """At night, up to this many stations are paged alone. Without it, the whole department always is."""
    units: Refs = Field(default_factory=list)
    """The radios whose status report acknowledges a page."""
    mutual_aid: Names = Field(default_factory=list)
    tactical: Refs = Field(default_factory=list)
    """Talkgroups or conventional channels, in order of preference."""
    contact: Name | None = None


class DrillTime(Model):
    day: Weekday
    at: ClockTime


class Drill(Model):
    """A monthly failsoft exercise, held in the first week that has all its days in the month."""

    times: Annotated[list[DrillTime], OneOrMore] = Field(min_length=1)
    duration: Duration = Field(15 * MINUTE, alias="for", gt=0, le=DAY)
    sites: Refs | None = None


class Recorder(Model):
    """A logging recorder: a primary one on the wireline, or a secondary one on control stations."""

    name: Name
    talkgroups: Refs = Field(default_factory=list)
    control_stations: Refs = Field(default_factory=list)

    @model_validator(mode="after")
    def _one_source(self) -> "Recorder":
        if bool(self.talkgroups) == bool(self.control_stations):
            raise ValueError("give a recorder either talkgroups or control_stations")
        return self


def _usual_statuses() -> dict[int, UnitState]:
    return {1: "in_service", 2: "en_route", 3: "on_scene", 4: "out_of_service", 5: "available"}


class Dispatch(Model):
    departments: list[Department] = Field(default_factory=list)
    drills: list[Drill] = Field(default_factory=list)
    recorders: list[Recorder] = Field(default_factory=list)
    statuses: dict[Annotated[int, Field(ge=0, le=255)], UnitState] = Field(default_factory=_usual_statuses)
    """What each of a radio's status numbers means."""
    short_aliases: bool = False
    """Aliases have at most 10 of `A-Z 0-9 . - / #`, and a console's conventional channel is like `22FIRE`."""

    day: tuple[ClockTime, ClockTime] = ("06:30", "19:00")
    second_page: Wait = 75.0
    """A volunteer department is paged again after this long."""
    no_answer: Wait = 8 * MINUTE
    """Then, this long after its first page, mutual aid is paged or its contact is rung."""
    full_time_silence: Wait = 90.0
    dispatched_prompt: Wait = MINUTE
    in_service_prompt: Wait = 2 * MINUTE
    on_scene_prompt: Wait = 20 * MINUTE
    marker_period: Annotated[Duration, Field(ge=2)] = 10.0
