"""What differs between real systems, and what published practice leaves open."""

from typing import Annotated, Literal

from pydantic import Field

from trunking.schema import HOUR, Duration, Model, RadioId

Wait = Annotated[Duration, Field(gt=0)]


class Roaming(Model):
    acceptable_dbm: float = -105
    good_dbm: float = -95
    excellent_dbm: float = -85
    bands: int = Field(2, ge=1, le=3)
    """How many bands better another site must be before a radio with an acceptable signal moves."""
    site_trunking_wait: Duration = 4.0
    """How long a site must have lost or regained its link before radios move because of it."""
    shadowing_db: float = Field(0, ge=0, le=30)
    """Standard deviation of a fixed gain or loss for each place and site."""
    fading_db: float = Field(0, ge=0, le=30)
    """Standard deviation of a fresh gain or loss in each measurement by a travelling radio."""


class SiteTrunking(Model):
    access_checks: bool = True
    """A site on its own still applies the fleetmap's IDs, owners and profiles."""
    priorities: bool = True
    """False makes its queue first come, first served, after emergencies."""
    drop_calls: bool = True
    """False has a talker ask for a channel again when its site loses or regains the link."""
    private_calls: bool = True
    data: bool = False
    """True keeps packet data and status going."""


class Settings(Model):
    air: Literal["realistic", "ideal"] = "realistic"
    grants: Literal["auto", "implicit", "explicit"] = "auto"
    """`auto` is explicit on VHF. A channel whose uplink is off its band's offset is always explicit."""

    hang_time: Duration = 1.5
    """0 is transmission trunking; more is PTT-ID trunking."""
    emergency_hang_time: Duration | None = None
    time_out: Wait = 60.0
    time_out_warning: Duration = 4.0
    priority_from: Literal["better", "talkgroup", "radio"] = "better"
    start: Literal["all", "fast"] = "all"
    pre_emption: bool = False
    recent_user: Duration = 0.0
    """A talkgroup that talked this recently goes ahead of its own level."""
    console_takeover: bool = True
    private_calls: bool = True
    site_denial: Literal["either", "both", "talkgroup", "radio"] = "either"
    """Whose site list must bar a site for a radio to be turned away from it."""

    answer_wait: Wait = 0.5
    retries: int = Field(4, ge=0, le=16)
    queue_timeout: Wait = 300.0
    hold_off: Duration | None = None
    """After an outage, radios register at a random time within this: by default, as they can be served."""
    ptt_ends_hold_off: bool = True
    poll_after: Wait = 4 * HOUR
    """The controller polls a radio that has been silent this long, and drops it if it does not answer."""
    talk_around_km: float = Field(5, gt=0)

    control_on_any_channel: bool = False
    """With no listed control channel left, take a voice channel for it."""
    control_rotation: Annotated[Duration, Field(ge=10)] | None = None
    """Move to the next listed control channel this often. By default it moves only on a fault."""
    min_voice_channels: int = Field(0, ge=0)
    """A site with fewer that work goes into failsoft."""

    simulated_ids: tuple[RadioId, RadioId] | None = (14_000_000, 15_999_999)
    """The first and last ID activated for simulated radios, which belong to every agency."""

    roaming: Roaming = Roaming()
    site_trunking: SiteTrunking = SiteTrunking()
