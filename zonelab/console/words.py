"""Events as lines that a trainee can read."""

from collections.abc import Callable
from datetime import datetime
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from trunking.events.base import Event
from trunking.fleetmap.plan import Plan
from zonelab.console.layout import unit_names
from zonelab.console.reasons import MODES, reason, some, why_queued


class Wording(NamedTuple):
    topic: str
    level: str
    text: str  # a format string of the event's keys, in which IDs have become names


Choice = Callable[[Any], Wording | None]
PANEL = "panel"  # what one user sees and hears: in that radio's log, but not in the feed


def _either(key: str, topic: str, true: tuple[str, str], false: tuple[str, str]) -> Choice:
    return lambda event: Wording(topic, *(true if getattr(event, key) else false))


def _granted(event: Any) -> Wording:
    text = "{radio} talks on {talkgroup} at {sites}" if event.talkgroup else "{radio}: {kind} call at {sites}"
    text += ", called back after {wait:.1f} s" if event.wait else ""
    return (
        Wording("calls", "bad", f"Emergency call: {text}")
        if event.emergency
        else Wording("calls", "good", text)
    )


def _ptt_result(event: Any) -> Wording | None:
    """The controller has already spoken of the other outcomes."""
    if event.outcome == "direct":
        return Wording("calls", "good", "{radio} talks without trunking")
    failed = event.outcome in ("no_service", "unanswered")
    return Wording("busy", "bad", "{radio} cannot talk: {outcome}") if failed else None


def _site_mode(event: Any) -> Wording:
    level = {"wide_area": "good", "site_trunking": "warn"}.get(event.mode, "bad")
    return Wording("network", level, "{site} is {mode}")


def _call_ended(event: Any) -> Wording | None:
    return (
        None
        if event.reason in ("released", "marker")
        else Wording("calls", "warn", "{talkgroup} call ends: {reason}")
    )


WORDINGS: dict[str, Wording | Choice] = {
    "call_granted": _granted,
    "call_ended": _call_ended,
    "call_joined": Wording("calls", "", "{site} joins the call on {talkgroup}"),
    "ptt_result": _ptt_result,
    "call_queued": Wording("busy", "warn", "{radio} is queued on {talkgroup} at priority {priority}: {why}"),
    "call_dequeued": Wording("busy", "warn", "{radio} leaves the queue after {wait:.1f} s: {reason}"),
    "call_denied": Wording("busy", "bad", "{radio} is denied {talkgroup}: {reason}"),
    "affiliation_denied": Wording("busy", "bad", "{radio} cannot join {talkgroup} at {site}: {reason}"),
    "registration_denied": Wording("busy", "bad", "{radio} cannot register at {site}: {reason}"),
    "affiliated": Wording("radios", "", "{radio} joins {talkgroup} at {site}"),
    "deregistered": Wording("radios", "", "{radio} leaves {site}: {reason}"),
    "alert_delivered": Wording("radios", "", "{target} received a call alert from {radio}"),
    "alert_failed": Wording("dispatch", "warn", "{radio}'s call alert did not reach {target}"),
    "radio_inhibited": _either("on", "radios", ("bad", "{radio} is inhibited"), ("", "{radio} works again")),
    "heard": Wording(PANEL, "", "{radio} hears {talker}"),
    "display": lambda event: Wording(PANEL, "", "{radio} shows “{text}”") if event.text else None,
    "console_heard": _either(
        "talkgroup", PANEL, ("", "{console} hears {talker} on {talkgroup}"), ("", "{console} hears {talker}")
    ),
    "console_alarm": Wording(PANEL, "bad", "Dispatch has {radio}'s emergency, on {talkgroup} at {site}"),
    "emergency_alarm": Wording("dispatch", "bad", "Emergency from {radio} on {talkgroup} at {site}"),
    "emergency_acknowledged": Wording("dispatch", "warn", "{console} acknowledges {radio}'s emergency"),
    "emergency_cleared": Wording("dispatch", "good", "{radio}'s emergency is cleared"),
    "emergency_traffic_only": _either(
        "on",
        "dispatch",
        ("warn", "{console} declares emergency traffic only on {talkgroup}"),
        ("", "{console} lifts emergency traffic only on {talkgroup}"),
    ),
    "patched": Wording("dispatch", "", "{console} patches {talkgroups}"),
    "unpatched": Wording("dispatch", "", "The patch of {talkgroups} ends"),
    "paged": Wording("dispatch", "", "{department} is paged for incident {incident}: {page} page"),
    "station_alerted": _either(
        "reached",
        "dispatch",
        ("", "{department} station {station} is alerted"),
        ("bad", "{department} station {station} was not alerted"),
    ),
    "page_acknowledged": Wording("dispatch", "good", "{department} answers its page after {wait:.0f} s"),
    "unit_status": Wording("dispatch", "", "{radio} is {status}"),
    "prompt": Wording("dispatch", "warn", "{text}"),
    "tactical_assigned": Wording("dispatch", "", "Incident {incident} has {channel}"),
    "tactical_unavailable": Wording("dispatch", "warn", "{department} has no free tactical channel"),
    "incident_closed": Wording("dispatch", "", "Incident {incident} is closed"),
    "repeater_switched": _either(
        "on", "dispatch", ("", "{channel}'s repeater is on"), ("", "{channel}'s repeater is off")
    ),
    "console_state": _either(
        "working", "network", ("good", "{console} is repaired"), ("bad", "{console} has failed")
    ),
    "site_mode": _site_mode,
    "control_channel": Wording("network", "warn", "{site}'s control channel is now {frequency} MHz"),
    "channel_state": _either(
        "working",
        "network",
        ("good", "{frequency} MHz at {site} is repaired"),
        ("bad", "{frequency} MHz at {site} has failed"),
    ),
    "link_state": _either(
        "up",
        "network",
        ("good", "The controller has a link to {site}"),
        ("bad", "The controller lost {site}"),
    ),
    "controller_state": _either(
        "up", "network", ("good", "The zone controller is up"), ("bad", "The zone controller is down")
    ),
    "site_alarm": _either(
        "on", "network", ("warn", "{site} has an alarm: {kind}"), ("good", "{site}'s {kind} alarm is over")
    ),
    "outage_opened": Wording("network", "warn", "Outage {outage}, severity {severity}: {what}"),
    "outage_updated": Wording("network", "warn", "Outage {outage}, severity {severity}: {note}"),
    "outage_escalated": Wording("network", "bad", "Outage {outage} escalates after {hours} h: {step}"),
    "outage_closed": Wording("network", "good", "Outage {outage} is closed after {duration:.0f} s"),
    "drill_started": Wording("network", "warn", "A failsoft drill begins at {sites}"),
    "drill_ended": Wording("network", "good", "The failsoft drill is over"),
    "access_granted": Wording("network", "", "{talkgroup} has temporary site access until {until}"),
    "access_ended": Wording("network", "", "{talkgroup}'s temporary site access is over: {reason}"),
    "events_lost": Wording("network", "warn", "The lab fell behind, and missed {count} events"),
}


def wording(event: Event) -> Wording | None:
    found = WORDINGS.get(event.event)
    return found(event) if callable(found) else found


class Words:
    def __init__(self, plan: Plan) -> None:
        self.units = unit_names(plan)
        self.talkgroups = {group.id: group.name for group in plan.fleetmap.talkgroups}
        zone = ZoneInfo(plan.system.time_zone)
        self._spellings: dict[str, Callable[[Any], str]] = {
            **dict.fromkeys(("radio", "talker", "target"), self.unit),
            **dict.fromkeys(("reason", "outcome"), reason),
            **dict.fromkeys(("status", "step", "page"), lambda name: str(name).replace("_", " ")),
            "talkgroup": self.talkgroup,
            "talkgroups": lambda ids: some([self.talkgroup(each) for each in ids]),
            "sites": lambda names: some(names or []),
            "until": lambda text: f"{datetime.fromisoformat(text).astimezone(zone):%Y-%m-%d %H:%M}",
            "mode": MODES.__getitem__,
        }

    def unit(self, number: int) -> str:
        return self.units.get(number) or f"ID {number}"

    def talkgroup(self, number: int) -> str:
        return self.talkgroups.get(number) or (f"TG {number}" if number else "a private or data call")

    def line(self, event: Event, worded: Wording) -> dict[str, Any]:
        keys = event.as_dict()
        line: dict[str, Any] = {"t": event.t, "level": worded.level}
        if event.event in ("call_granted", "call_queued", "call_denied"):
            line["call"] = {"talker": keys["radio"], "talkgroup": keys["talkgroup"]}
        if event.event == "call_queued":
            keys["why"] = why_queued(keys["site"], keys["busy_sites"])
        spelled = {key: spell(keys[key]) for key, spell in self._spellings.items() if key in keys}
        return {**line, "text": worded.text.format_map(keys | spelled)}
