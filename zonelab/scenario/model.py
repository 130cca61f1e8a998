"""The scenario file, key by key."""

import re
from datetime import UTC, date, datetime, time
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from trunking.actions.base import SiteRefs
from trunking.actions.traffic import MOST_CALLS_PER_HOUR, MOST_RADIOS
from trunking.node.core import Boot
from trunking.schema import Duration, Model, Name, OneOrMore

_FIRST_DAY = datetime.fromtimestamp(Boot.calendar, UTC).date()
_YEARS = range(2000, 2128)  # all that a control channel can announce


def _moment(value: Any) -> datetime:
    text = re.sub(r"(?<![\d:+-])(\d:\d\d)", r"0\1", " ".join(str(value).upper().split()))
    text = re.sub(r" (?=[+-]\d|Z$)", "", re.sub(r"UTC$", "Z", text))
    text = re.sub(r"^(\d{4})/(\d\d)/", r"\1-\2-", text)
    try:
        if re.match(r"\d\d:", text):
            return datetime.combine(_FIRST_DAY, time.fromisoformat(text))
        date.fromisoformat(text[:10])
        moment = datetime.fromisoformat(text)
    except ValueError:
        raise ValueError(
            f"'{value!s:.60}' is not a date and time; write one such as 2026-03-02 07:30"
        ) from None
    if moment.year not in _YEARS:
        raise ValueError(f"the year must be from {_YEARS[0]} to {_YEARS[-1]}")
    return moment


Moment = Annotated[datetime, BeforeValidator(_moment, json_schema_input_type=str)]


class StepEntry(Model):
    """`at`, and an action's own keys."""

    model_config = ConfigDict(extra="allow")
    at: Duration


class Wanted(Model):
    """An event or a message, the values that its keys should have, and when."""

    model_config = ConfigDict(extra="allow")
    event: Name | None = None
    message: Name | None = None
    between: tuple[Duration, Duration] | None = None

    @model_validator(mode="after")
    def _forwards(self) -> Self:
        if self.between and self.between[0] > self.between[1]:
            raise ValueError("`between` ends before it begins")
        return self


class OrderEntry(Wanted):
    within: Duration | None = None
    """Of the one before it."""
    count: Literal[0] | None = None
    """It must not happen between its neighbours in the list."""

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if (self.event is None) == (self.message is None):
            raise ValueError("give one of event and message")
        if self.count == 0 and self.within is not None:
            raise ValueError("`count: 0` lasts until the next in the list, so it takes no `within`")
        return self


class ExpectEntry(Wanted):
    count: int | None = Field(None, ge=0)
    """Exactly this many; 0 means never. Without a number, at least one."""
    at_least: int | None = Field(None, ge=1)
    at_most: int | None = Field(None, ge=0)
    in_order: list[OrderEntry] | None = Field(None, min_length=1)
    """These happen one after another, with anything else between them."""

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if sum(kind is not None for kind in (self.event, self.message, self.in_order)) != 1:
            raise ValueError("give one of event, message and in_order")
        if self.in_order and (self.model_extra or self.model_fields_set - {"in_order", "between"}):
            raise ValueError("only `between` may stand beside in_order")
        if self.in_order and next((e for e in self.in_order if e.count is None), self.in_order[0]).within:
            raise ValueError("`within` counts from the one before, so the first takes `between`")
        if self.count is not None and (self.at_least, self.at_most) != (None, None):
            raise ValueError("give count, or else at_least and at_most")
        if self.at_least and self.at_most is not None and self.at_least > self.at_most:
            raise ValueError("at_least is more than at_most")
        return self


class Background(Model):
    """Random calls, from the start to the end."""

    radios: int = Field(0, ge=0, le=MOST_RADIOS)
    """How many simulated radios make them. With none, the listed radios do."""
    calls_per_hour: float = Field(ge=0, le=MOST_CALLS_PER_HOUR)
    talk_time: Duration = Field(5.0, gt=0)
    sites: SiteRefs | None = None


class ScenarioFile(Model):
    version: Literal[1] = 1
    description: str = ""
    fleetmap: Name | dict[str, Any]
    """A file, relative to this one; a preset's name; or a fleetmap written out here."""
    seed: int = 0
    start: Moment | None = None
    """The date and time at 0 s, as `2026-03-02 07:30`. Without an offset, in the fleetmap's time zone."""
    duration: Duration = Field(gt=0)
    traffic: Background | None = None
    steps: Annotated[list[StepEntry], OneOrMore] = Field(default_factory=list)
    expect: Annotated[list[ExpectEntry], OneOrMore] = Field(default_factory=list)
    exercise: dict[str, Any] | None = None
    """A briefing and tasks for the console. `zonelab run` passes over it."""
