"""What a page needs to know of the fleetmap."""

from itertools import islice
from typing import Any

from trunking.calls.directory import Directory
from trunking.fleetmap import model
from trunking.fleetmap.dispatch import Console
from trunking.fleetmap.plan import Plan

MOST_RADIOS = 1000  # a radio process reports the state of no more listed radios
ZONE_SIZE = 16

Tuning = int | str  # a talkgroup's ID, or a conventional channel's name


def workable_radios(plan: Plan) -> list[model.Radio]:
    return list(islice((radio for radio in plan.fleetmap.radios if radio.simulated), MOST_RADIOS))


def unit_names(plan: Plan) -> dict[int, str]:
    radios = {radio.id: radio.alias or f"ID {radio.id}" for radio in plan.fleetmap.radios}
    return radios | {console.id: console.name for console in plan.fleetmap.consoles}


def tuning(plan: Plan, ref: int | str) -> Tuning:
    channels = (channel.name for channel in plan.fleetmap.conventional)
    named = next((name for name in channels if name.casefold() == str(ref).casefold()), None)
    return named or plan.names.talkgroup(ref)


def monitored(plan: Plan, console: Console) -> list[Tuning]:
    return list(dict.fromkeys(tuning(plan, ref) for ref in console.talkgroups))


def backup_of(plan: Plan, console: Console) -> int | None:
    return None if console.backup is None else plan.names.radio(console.backup)


def as_keys(position: Tuning) -> dict[str, Tuning]:
    return {"channel" if isinstance(position, str) else "talkgroup": position}


def zones_of(plan: Plan, radio: model.Radio) -> list[dict[str, Any]]:
    """Its selector's positions. A radio with no zones has the talkgroups that it may use, its own first."""
    zones = {zone.name.casefold(): zone for zone in plan.fleetmap.zones}
    if radio.zones:
        return [
            {
                "name": zone.name,
                "programmed": True,
                "channels": [as_keys(tuning(plan, ref)) for ref in zone.channels],
            }
            for zone in (zones[name.casefold()] for name in radio.zones)
        ]
    directory = Directory(plan)
    usable = [group.id for group in plan.fleetmap.talkgroups if directory.may_use(radio, group)]
    own = [] if radio.talkgroup is None else [tuning(plan, radio.talkgroup)]
    channels = [channel.name for channel in plan.fleetmap.conventional]
    positions = [as_keys(each) for each in dict.fromkeys([*own, *usable, *channels])]
    return [
        {"name": f"ZONE {1 + start // ZONE_SIZE}", "channels": positions[start : start + ZONE_SIZE]}
        for start in range(0, len(positions), ZONE_SIZE)
    ]


def profile(access: model.Access) -> str:
    if access.service_area_plus is not None:
        return f"Service Area Plus: {', '.join(access.service_area_plus)} and one ring"
    if access.regional is not None:
        return f"Regional: {', '.join(access.regional)} and one ring"
    return "Statewide" if access.sites is None else "Listed sites"


def _talkgroup(plan: Plan, group: model.Talkgroup) -> dict[str, Any]:
    allowed = plan.allowed_sites(group)
    return {
        "id": group.id,
        "name": group.name,
        "priority": group.priority,
        "profile": profile(group.access),
        "sites": None if allowed is None else sorted(site.name for site in allowed),
    }


def _console(plan: Plan, console: Console) -> dict[str, Any]:
    return {
        "id": console.id,
        "name": console.name,
        "kind": console.kind,
        "backup": backup_of(plan, console),
    }


def describe_system(plan: Plan, calendar: float) -> dict[str, Any]:
    names, dispatch = unit_names(plan), plan.fleetmap.dispatch
    return {
        "name": plan.system.name,
        "time_zone": plan.system.time_zone,
        "calendar": calendar,
        "sites": [
            {
                "name": site.name,
                "position": site.position,
                "range_km": site.range_km,
                "channels": [channel.megahertz for channel in site.channels],
            }
            for site in plan.sites
        ],
        "talkgroups": [_talkgroup(plan, group) for group in plan.fleetmap.talkgroups],
        "radios": [{"id": radio.id, "name": names[radio.id]} for radio in workable_radios(plan)],
        "consoles": [_console(plan, console) for console in plan.fleetmap.consoles],
        "statuses": list(dispatch.statuses.items()),
        "departments": [
            {
                "name": department.name,
                "talkgroup": tuning(plan, department.talkgroup),
                "stations": [station.name for station in department.stations],
                "units": [plan.names.radio(ref) for ref in department.units],
                "tactical": bool(department.tactical),
            }
            for department in dispatch.departments
        ],
    }
