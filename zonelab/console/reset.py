"""Putting a lab back as it started. It takes only actions, so it works on nodes that run anywhere."""

from collections.abc import Iterator
from typing import Any

from trunking.actions import parse_action
from trunking.actions.base import Action
from trunking.actions.radio import PressButton
from trunking.coverage import distance_km
from trunking.fleetmap import model
from trunking.fleetmap.plan import Plan
from zonelab.console.layout import Tuning, as_keys, tuning, workable_radios
from zonelab.console.pictures import State

Order = dict[str, Any]

TALK_TIME = 4.0
SURGE = "surge"  # the instructor's stream of calls at one site
BY = "instructor"


def reset_actions(plan: Plan, state: State, calls_per_hour: float) -> list[Action]:
    radios = {radio["radio"]: radio for radio in state["radios"]["radios"]}
    orders = [
        {"do": "traffic", "calls_per_hour": calls_per_hour, "talk_time": TALK_TIME},
        {"do": "traffic", "name": SURGE, "calls_per_hour": 0},
        *_network(state),
        *_dispatch(plan, state),
        *(
            {"radio": entry.id, **order}
            for entry in workable_radios(plan)
            if entry.id in radios
            for order in _radio(plan, entry, radios[entry.id])
        ),
    ]
    return [parse_action(order, plan.names) for order in orders]


def last_touches(state: State) -> list[Action]:
    """For when it has settled. After failsoft, a station's base radio stays unmuted until it is reset."""
    return [
        PressButton(radio=each["radio"], button="reset")
        for each in state["radios"]["radios"]
        if each["unmuted"]
    ]


def is_settled(state: State) -> bool:
    """Every site is in wide area, and no listed radio is still looking for service."""
    unsettled = ("searching", "holding_off", "registering", "failsoft")
    return all(site["mode"] == "wide_area" for site in state["sites"]) and not any(
        radio["state"] in unsettled for radio in state["radios"]["radios"]
    )


def _network(state: State) -> Iterator[Order]:
    lab = state["lab"]
    if lab["drill"]:
        yield {"do": "end_drill", "by": BY}
    if not state["controller"]["up"]:
        yield {"do": "restore_controller"}
    yield from ({"do": "impair"}, {"do": "clear_faults"})
    for site in state["sites"]:
        at = {"site": site["name"]}
        if site["link_cut"]:
            yield {"do": "restore_link", **at}
        if site["mode"] in ("failsoft", "off"):
            yield {"do": "restore_site", **at}
        failed = (channel["frequency"] for channel in site["channels"] if channel["use"] == "failed")
        yield from ({"do": "restore_channel", "frequency": frequency, **at} for frequency in failed)
    for alarm in lab["alarms"]:
        yield {"do": "alarm", "site": alarm["site"], "kind": alarm["kind"], "on": False}


def _dispatch(plan: Plan, state: State) -> Iterator[Order]:
    lab, controller = state["lab"], state["controller"]
    for console in lab["consoles"]:
        if not console["working"]:
            yield {"do": "restore_console", "console": console["id"]}
            if console["kind"] == "wireline":  # the lab would tell the controller too late for what follows
                yield {"do": "wireline_connect", "console": console["id"]}
        yield {"do": "console_release", "console": console["id"]}
    for notice in lab["notices"]:
        keys = {"console": notice["console"], "talkgroup": notice["talkgroup"]}
        yield {"do": "emergency_traffic", "on": False, **keys}
    # Any console will do, and the one that made a stored patch may have left the fleetmap.
    wireline = next((each.id for each in plan.fleetmap.consoles if each.kind == "wireline"), None)
    for patch in controller.get("patches", ()) if wireline else ():
        yield {"do": "unpatch", "console": wireline, "talkgroup": patch["talkgroup"]}
    for alarm in controller.get("emergencies", ()) if wireline else ():
        yield {"do": "reset_emergency", "console": wireline, "radio": alarm["radio"]}
    yield from ({"do": "close_incident", "incident": each["name"]} for each in lab["incidents"])
    for unit in lab["units"]:
        if unit["status"] != "available":
            yield {"do": "set_status", "radio": unit["radio"], "status": "available"}
    for channel in plan.fleetmap.conventional:
        if channel.repeater:
            yield {"do": "switch_repeater", "channel": channel.name, "on": channel.repeater.on}


def _first_position(plan: Plan, entry: model.Radio) -> Tuning | None:
    if entry.talkgroup is not None:
        return tuning(plan, entry.talkgroup)
    zones = (zone for zone in plan.fleetmap.zones if zone.name.casefold() == entry.zones[0].casefold())
    return tuning(plan, next(zones).channels[0]) if entry.zones else None


def _radio(plan: Plan, entry: model.Radio, now: State) -> Iterator[Order]:
    position = _first_position(plan, entry)
    locked = entry.site_lock or entry.kind == "control_station"
    if now["inhibited"]:
        yield {"do": "uninhibit", "by": BY}
    if now["ptt"]:
        yield {"do": "release_ptt"}
    if now["emergency"]:
        yield {"do": "clear_emergency"}
    if now["ptt"] == "queued":  # letting go would leave it in the queue
        yield {"do": "power_off"}
    if move := _way_home(plan, entry, position, now):
        yield from ({"do": "site_lock", "on": False}, move)
    if position is not None:
        zone = {"zone": entry.zones[0]} if entry.zones and now["zone"] != entry.zones[0] else None
        if zone:
            yield {"do": "select", **zone}
        if zone or position != (now["channel"] or now["talkgroup"]):
            yield {"do": "select", **as_keys(position)}
    on = entry.on and (position is not None or entry.near is not None or entry.position is not None)
    yield {"do": "power_on" if on else "power_off"}
    group = plan.talkgroups.get(position) if isinstance(position, int) else None
    switches = {
        "scan": (now["scanning"], bool(entry.scan)),
        "site_lock": (now["site_lock"] and not move, locked),
        "secure": (now["secure"], bool(group and group.encrypted)),
        "low_battery": (now["low_battery"], False),
    }
    yield from ({"do": name, "on": wanted} for name, (found, wanted) in switches.items() if found != wanted)
    if now["paged_by"]:
        yield {"do": "press", "button": "reset"}


def _way_home(plan: Plan, entry: model.Radio, position: Tuning | None, now: State) -> Order | None:
    group = plan.talkgroups.get(position) if isinstance(position, int) else None
    usual = ((plan.core_sites(group.access) if group else None) or plan.sites)[0]
    site = usual if entry.near is None else plan.site(entry.near)
    home, here = entry.position or site.position, now["position"]
    if home and here and distance_km(home, here) < 0.001:
        return None
    return {"do": "move", **({"position": entry.position} if entry.position else {"near": site.name})}
