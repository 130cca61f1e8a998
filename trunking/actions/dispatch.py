"""Incidents: pages, unit status and tactical channels. And failsoft drills."""

from typing import Annotated, Literal

from pydantic import Field

from trunking.actions.attributed import Attributed
from trunking.actions.base import Action, RadioRef, SiteRef, SiteRefs, Target
from trunking.fleetmap.dispatch import UnitState
from trunking.schema import DAY, MINUTE, Duration, Name, Names, OneOrMore, Ref


class DispatchAction(Action):
    TARGET = Target.LAB


class Page(DispatchAction):
    """Page a department: alert tones, then a message that lasts `for` that long."""

    do: Literal["page"] = "page"
    department: Name
    call: Literal["fire", "ems"] = "fire"
    response: Literal["normal", "full", "water_rescue"] = "normal"
    stations: Names = Field(default_factory=list)
    """Those that are needed. By default, all."""
    units: Annotated[list[RadioRef], OneOrMore] = Field(default_factory=list)
    """These become `dispatched`."""
    incident: Name | None = None
    """By default, a new one with the next number."""
    console: RadioRef | None = None
    """By default, the first that monitors the department's talkgroup."""
    duration: Duration = Field(default=5.0, alias="for", gt=0)


class AcknowledgePage(DispatchAction):
    """Note that a department has answered its page by voice."""

    do: Literal["acknowledge_page"] = "acknowledge_page"
    department: Name
    incident: Name | None = None


class SetStatus(DispatchAction):
    """Log the status that a unit has given by voice."""

    do: Literal["set_status"] = "set_status"
    radio: RadioRef
    status: UnitState
    incident: Name | None = None


class AssignTactical(DispatchAction):
    """Give an incident the first free tactical channel in a department's order, or the `channel` named."""

    do: Literal["assign_tactical"] = "assign_tactical"
    incident: Name
    department: Name
    channel: Ref | None = None
    emergency: bool = True
    """With no channel free, it takes over a booking."""


class CloseIncident(DispatchAction):
    """End an incident: its pages and prompts stop, and its units and tactical channels are free."""

    do: Literal["close_incident"] = "close_incident"
    incident: Name


class BookTactical(DispatchAction):
    """Book a tactical channel for a planned event, from now or `after` a wait."""

    do: Literal["book_tactical"] = "book_tactical"
    channel: Ref
    booking: Name
    after: Duration = Field(default=0.0, le=366 * DAY)
    duration: Duration = Field(alias="for", gt=0, le=366 * DAY)


class CancelBooking(DispatchAction):
    """Give up a booking."""

    do: Literal["cancel_booking"] = "cancel_booking"
    booking: Name


class StartDrill(Attributed):
    """Put sites, or by default all of them, in failsoft as an exercise."""

    TARGET = Target.LAB
    do: Literal["start_drill"] = "start_drill"
    sites: SiteRefs | None = None
    duration: Duration = Field(default=15 * MINUTE, alias="for", gt=0, le=DAY)


class EndDrill(Attributed):
    """End a drill early."""

    TARGET = Target.LAB
    do: Literal["end_drill"] = "end_drill"
    reason: Name = "ended_early"


class DrillSite(Action):
    """A site's part of `start_drill` and `end_drill`. Unlike `restore_site`, it mends no real failure."""

    TARGET = Target.SITES
    do: Literal["drill_site"] = "drill_site"
    site: SiteRef
    on: bool = True
