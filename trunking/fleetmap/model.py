"""The fleetmap file, key by key."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from trunking.fleetmap.dispatch import Console, Dispatch
from trunking.fleetmap.settings import Settings
from trunking.schema import (
    Duration,
    Megahertz,
    Model,
    Name,
    Names,
    OneOrMore,
    Position,
    Priority,
    RadioId,
    Ref,
    Refs,
    TalkgroupId,
)

Nac = Annotated[int, Field(ge=0, le=0xFFF)]
Preference = Literal["least", "none", "preferred", "always"]


class System(Model):
    name: Name = "P25 system"
    wacn: int = Field(0xBEE00, ge=0, le=0xFFFFF)
    system_id: int = Field(0x3A1, ge=0, le=0xFFF)
    nac: Nac = 0x293
    time_zone: Name = "UTC"
    note: str = ""


class Band(Model):
    id: int = Field(ge=0, le=15)
    base: Megahertz
    spacing_khz: float = Field(6.25, gt=0, le=1000)
    offset_mhz: float = Field(ge=-2000, le=2000)


class Channel(Model):
    downlink: Megahertz
    uplink: Megahertz | None = None


def _channel(value: Any) -> Any:
    return value if isinstance(value, dict | Channel) else {"downlink": value}


Channels = Annotated[
    list[Annotated[Channel, BeforeValidator(_channel, json_schema_input_type=float | Channel)]], OneOrMore
]


class Site(Model):
    name: Name
    id: int = Field(ge=0, le=255)
    rfss: int = Field(1, ge=0, le=255)
    county: Name | None = None
    position: Position | None = None
    """Without one, the site covers only the radios that are `near` it."""
    range_km: float = Field(40, gt=0, le=1000)
    control: Channels = Field(min_length=1, max_length=64)
    """In order of preference. A spare carries calls only if it is under `voice` too."""
    voice: Channels = Field(max_length=64)
    neighbours: Refs | None = None
    nac: Nac | None = None
    simulcast: bool = False
    high_traffic: bool = False
    generator: bool = True


class Access(Model):
    """A site access profile. With no key it is statewide."""

    service_area_plus: Names | None = None
    regional: Names | None = None
    sites: Refs | None = None

    @model_validator(mode="after")
    def _one_profile(self) -> "Access":
        if sum(part is not None for part in (self.service_area_plus, self.regional, self.sites)) > 1:
            raise ValueError("give one profile, not several")
        return self


def _access(value: Any) -> Any:
    if isinstance(value, str) and value.strip().casefold() != "statewide":
        raise ValueError(
            "write statewide, {service_area_plus: [counties]}, {regional: [regions]} or {sites: [names]}"
        )
    return {} if isinstance(value, str) else value


AccessProfile = Annotated[
    Access, BeforeValidator(_access, json_schema_input_type=Literal["statewide"] | Access)
]


class Agency(Model):
    name: Name
    suspended: bool = False


class Talkgroup(Model):
    name: Name
    id: TalkgroupId
    description: str = ""
    enabled: bool = True
    priority: Priority = 10
    encrypted: bool = False
    owner: Name | None = None
    """The agency whose talkgroup this is. Without one, it is shared."""
    authorised: Names = Field(default_factory=list)
    access: AccessProfile = Access()
    requested_sites: Refs = Field(default_factory=list)
    critical_sites: Refs = Field(default_factory=list)
    site_preferences: dict[Ref, Preference] = Field(default_factory=dict)
    failsoft_channel: int | None = Field(None, ge=1)
    members: Refs = Field(default_factory=list)
    """Makes it a multigroup of these talkgroups."""
    multigroup: Literal["wait", "interrupt"] = "wait"
    start: Literal["all", "fast"] | None = None
    hang_time: Duration | None = None
    pre_emption: bool | None = None
    home: Names = Field(default_factory=list)
    """The counties where simulated radios use it, if its profile does not say."""
    traffic: float = Field(1, ge=0)
    """Its relative share of simulated radios."""


class Repeater(Model):
    near: Ref | None = None
    position: Position | None = None
    range_km: float = Field(30, gt=0)
    on: bool = True

    @model_validator(mode="after")
    def _placed(self) -> "Repeater":
        if self.near is None and self.position is None:
            raise ValueError("give the repeater a position, or a site that it is near")
        return self


class Conventional(Model):
    name: Name
    frequency: Megahertz
    repeater: Repeater | None = None
    """Without one, the channel is simplex."""


class Zone(Model):
    name: Name
    channels: Refs = Field(min_length=1, max_length=16)


class Radio(Model):
    id: RadioId
    alias: Name | None = None
    serial: Name | None = None
    agency: Name | None = None
    kind: Literal["portable", "mobile", "control_station", "station_base"] = "portable"
    enabled: bool = True
    """Activated in the controller."""
    simulated: bool = True
    """False leaves the ID to your own program."""
    on: bool = True
    priority: Priority = 10
    talkgroup: Ref | None = None
    near: Ref | None = None
    position: Position | None = None
    scan: Refs = Field(default_factory=list)
    zones: Names = Field(default_factory=list)
    site_lock: bool = False
    sites: Refs | None = None
    """The only sites that it may use."""
    data: bool = False
    """Cleared for packet data."""
    critical: bool = False
    """FastStart still waits for this radio's site."""


class Fleetmap(Model):
    version: Literal[1] = 1
    system: System = System()
    settings: Settings = Settings()
    band_plan: list[Band] = Field(default_factory=list)
    regions: dict[Name, Names] = Field(default_factory=dict)
    """Each region's counties."""
    agencies: list[Agency] = Field(default_factory=list)
    sites: list[Site] = Field(min_length=1)
    talkgroups: list[Talkgroup]
    conventional: list[Conventional] = Field(default_factory=list)
    zones: list[Zone] = Field(default_factory=list)
    radios: list[Radio] = Field(default_factory=list)
    consoles: list[Console] = Field(default_factory=list)
    dispatch: Dispatch = Dispatch()
