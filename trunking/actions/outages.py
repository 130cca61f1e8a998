"""A site's alarms, and what people add to the outage log."""

from typing import Annotated, Literal

from pydantic import Field, StringConstraints, model_validator

from trunking.actions.attributed import Attributed
from trunking.actions.base import Action, SiteRef, SiteRefs, Target
from trunking.schema import Name

Severity = Annotated[int, Field(ge=1, le=4)]
Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=4000)]


class Alarm(Action):
    """Raise an alarm at a site, or with `on: false` clear it. `power` is the loss of mains."""

    TARGET = Target.LAB
    do: Literal["alarm"] = "alarm"
    site: SiteRef
    kind: Literal["power", "generator", "hvac", "interference", "coverage"]
    on: bool = True


class OutageAction(Attributed):
    TARGET = Target.LAB


class ReportOutage(OutageAction):
    """Log a failure that the lab cannot see. It stays open until `close_outage`."""

    do: Literal["report_outage"] = "report_outage"
    what: Text
    severity: Severity
    sites: SiteRefs = Field(default_factory=list)
    area: Name | None = None


class UpdateOutage(OutageAction):
    """Add to an outage's entry in the log."""

    do: Literal["update_outage"] = "update_outage"
    outage: int
    report: Text | None = None
    plan: Text | None = None
    severity: Severity | None = None
    repairer: Name | None = None
    """Naming who repairs it counts as mobilising."""
    on_site: bool = False
    """A technician has arrived."""

    @model_validator(mode="after")
    def _says_something(self) -> "UpdateOutage":
        if not (self.report or self.plan or self.severity or self.repairer or self.on_site):
            raise ValueError("give a report, plan, severity, repairer or on_site")
        return self


class CloseOutage(OutageAction):
    """Close an outage that a person reported."""

    do: Literal["close_outage"] = "close_outage"
    outage: int
