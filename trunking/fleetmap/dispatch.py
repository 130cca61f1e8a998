"""The fleetmap's consoles and dispatch practice."""

from typing import Literal

from pydantic import Field

from trunking.schema import Model, Name, RadioId, Refs


class Console(Model):
    name: Name
    id: RadioId
    kind: Literal["wireline"] = "wireline"
    talkgroups: Refs = Field(default_factory=list)
    """Those that it monitors."""
    rank: int = Field(1, ge=1, le=10)
    """A console takes a talkgroup over from one with a larger number."""


class Dispatch(Model):
    pass
