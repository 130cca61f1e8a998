"""Call processing's state, for people and programs to look at."""

from typing import Any

from protocol.values import EMERGENCY
from trunking.calls.calls import KIND_NAMES
from trunking.calls.processor import CallProcessor

LONGEST_QUEUE_SHOWN = 200


def snapshot(zone: CallProcessor, detail: bool) -> dict[str, Any]:
    now = zone.node.now
    queued = sorted(zone.requests.queued, key=lambda request: request.rank)
    state: dict[str, Any] = {
        "registered": len(zone.mobility.units),
        "queued": len(queued),
        "calls": [
            {
                "call": call.id,
                "kind": KIND_NAMES[call.bundle.kind if call.bundle else call.request.kind],
                "talkgroup": call.request.talkgroup,
                "talker": call.talker.id if call.talker else None,
                "priority": call.request.priority,
                "emergency": bool(call.options & EMERGENCY),
                "channels": {site.name: site.megahertz[channel] for site, channel in call.channels.items()},
                "waiting_sites": [site.name for site in call.late],
                "age": round(now - call.started, 3),
            }
            for call in zone.calls.active.values()
        ],
        "queue": [
            {
                "radio": request.unit.id,
                "kind": KIND_NAMES[request.kind],
                "talkgroup": request.talkgroup,
                "priority": request.priority,
                "site": request.unit.site.name if request.unit.site else None,
                "busy_site": request.parked_at.name if request.parked_at else None,
                "wait": round(now - request.since, 3),
            }
            for request in (queued if detail else queued[:LONGEST_QUEUE_SHOWN])
        ],
    }
    if detail:
        state["affiliations"] = [
            {
                "radio": unit.id,
                "site": site.name,
                "talkgroup": unit.group and unit.group.id,
                "emergency": unit.emergency,
            }
            for site in zone.sites.values()
            for unit in site.units.values()
        ]
    return state
