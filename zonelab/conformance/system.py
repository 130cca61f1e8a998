"""The one-site system that every case starts from."""

from typing import Any

from trunking.fleetmap.model import Fleetmap
from trunking.fleetmap.plan import Plan

SITE = "BENCH"
RFSS, SITE_ID = 2, 7
# Wide enough to fill their fields, so that a radio which cuts one short is caught.
RADIO, PARTNER, STRANGER = 0x9A1B2C, 0x9A1B2D, 0x1A1B2C
TALKGROUP, OTHER_TALKGROUP = 0xA1B2, 0x21B2

_800_MHZ = {"control": [851.0125, 769.10625], "voice": [852.5375]}
_VHF = {"control": [154.0925], "voice": [{"downlink": 155.7525, "uplink": 158.8725}]}


def bench_plan(vhf: bool = False, enabled: bool = True) -> Plan:
    """One voice channel, so that one other call makes the site busy."""
    radios: list[dict[str, Any]] = [
        {"id": RADIO, "simulated": False, "enabled": enabled},
        {"id": PARTNER, "talkgroup": TALKGROUP, "near": SITE},
        {"id": STRANGER, "talkgroup": OTHER_TALKGROUP, "near": SITE},
    ]
    fleetmap = {
        "system": {"name": "Conformance", "wacn": 0xB5E71, "system_id": 0x9C4},
        "settings": {"air": "ideal", "hang_time": 0, "time_out": 600},
        "sites": [{"name": SITE, "rfss": RFSS, "id": SITE_ID, **(_VHF if vhf else _800_MHZ)}],
        "talkgroups": [
            {"name": "OURS", "id": TALKGROUP, "failsoft_channel": 1},
            {"name": "OTHER", "id": OTHER_TALKGROUP},
        ],
        "radios": radios,
    }
    return Plan(Fleetmap.model_validate(fleetmap))
