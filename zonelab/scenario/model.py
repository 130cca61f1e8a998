"""The scenario file, key by key."""

from typing import Annotated, Any, Literal

from pydantic import ConfigDict, Field, model_validator

from trunking.schema import Duration, Model, Name, OneOrMore


class StepEntry(Model):
    """`at`, and an action's own keys."""

    model_config = ConfigDict(extra="allow")
    at: Duration


class ExpectEntry(Model):
    """An event's name, the values that its keys should have, and when and how often."""

    model_config = ConfigDict(extra="allow")
    event: Name
    between: tuple[Duration, Duration] | None = None
    count: int | None = Field(None, ge=0)
    """Exactly this many. Without it, at least one."""

    @model_validator(mode="after")
    def _forwards(self) -> "ExpectEntry":
        if self.between and self.between[0] > self.between[1]:
            raise ValueError("`between` ends before it begins")
        return self


class ScenarioFile(Model):
    version: Literal[1] = 1
    description: str = ""
    fleetmap: Name | dict[str, Any]
    """A file, relative to this one; a preset's name; or a fleetmap written out here."""
    seed: int = 0
    duration: Duration = Field(gt=0)
    steps: Annotated[list[StepEntry], OneOrMore] = Field(default_factory=list)
    expect: Annotated[list[ExpectEntry], OneOrMore] = Field(default_factory=list)
