"""Random settings, so that one fleetmap tries every way of running a system."""

from random import Random
from typing import Any

from trunking.fleetmap.model import Fleetmap
from trunking.fleetmap.settings import Settings

CHOICES: dict[str, tuple[Any, ...]] = {
    "air": ("ideal", "realistic"),
    "grants": ("auto", "explicit"),
    "hang_time": (0, 1.5, 4),
    "emergency_hang_time": (None, 10),
    "time_out": (8, 60),
    "start": ("all", "fast"),
    "pre_emption": (False, True),
    "recent_user": (0, 10),
    "site_denial": ("either", "either", "both", "talkgroup", "radio"),
    "hold_off": (None, 0, 10),
    "ptt_ends_hold_off": (False, True),
    "poll_after": (20, 14_400, 14_400),
    "control_rotation": (None, None, 25),
    "control_on_any_channel": (False, True),
}
SITE_TRUNKING_SWITCHES = ("access_checks", "priorities", "drop_calls", "private_calls", "data")


def varied(fleetmap: Fleetmap, seed: int) -> Fleetmap:
    rng = Random(f"settings:{seed}")
    chosen = {key: rng.choice(values) for key, values in CHOICES.items()}
    chosen["site_trunking"] = {key: rng.random() < 0.5 for key in SITE_TRUNKING_SWITCHES}
    if fleetmap.band_plan:
        del chosen["grants"]  # a given band plan may be unable to name the uplinks
    settings = Settings.model_validate(fleetmap.settings.model_dump(exclude_unset=True) | chosen)
    return fleetmap.model_copy(update={"settings": settings})
