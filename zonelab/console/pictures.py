"""One moment's state, as the views show it."""

from collections import Counter
from functools import cached_property
from typing import Any

from trunking.fleetmap.plan import Plan
from zonelab.console.journal import Journal
from zonelab.console.reasons import MODES, capital, reason, sentence, some, why_queued

State = dict[str, Any]

LONGEST_QUEUE = 50
REFUSAL_SHOWN = 8.0  # seconds
IN_USE = ("call", "hang", "data")
CARRYING = (*IN_USE, "idle", "repeater")


class Picture:
    """Each part is worked out once, however many pages show it."""

    def __init__(self, plan: Plan, journal: Journal, state: State) -> None:
        self.plan, self.journal, self.words = plan, journal, journal.words
        self.state = state
        self.t: float = state["t"]
        self.controller: State = state["controller"]
        self.lab: State = state["lab"]
        self.sites: dict[str, State] = {site["name"]: site for site in state["sites"]}
        self.radios: dict[int, State] = {radio["radio"]: radio for radio in state["radios"]["radios"]}
        # A site on its own has its own calls and its own queue.
        self._processors = [self.controller, *(site["local"] for site in state["sites"] if site["local"])]

    @cached_property
    def queue(self) -> list[State]:
        return [
            {**request, "place": place, "why": why_queued(request["site"], [site] if site else [])}
            for processor in self._processors
            for place, request in enumerate(processor["queue"], start=1)
            for site in [request["busy_site"]]
        ]

    @cached_property
    def summary(self) -> State:
        fleet = self.state["radios"]
        channels = [c for site in self.sites.values() for c in site["channels"] if c["use"] in CARRYING]
        return {
            "controller": self.controller["up"],
            "sites": len(self.sites),
            "modes": Counter(site["mode"] for site in self.sites.values()),
            "radios": fleet["count"],
            "in_service": fleet["states"].get("in_service", 0),
            "calls": sum(len(processor["calls"]) for processor in self._processors),
            "calls_per_hour": fleet["calls_per_hour"],
            "channels": len(channels),
            "busy": sum(channel["use"] in IN_USE or "talker" in channel for channel in channels),
            "queued": sum(processor["queued"] for processor in self._processors),
            "longest_wait": max((request["wait"] for request in self.queue), default=0),
            "emergencies": len(self.emergencies),
        }

    @cached_property
    def emergencies(self) -> list[State]:
        """Those that the controller knows of, and those of listed radios that it does not."""
        known = {alarm["radio"]: alarm for alarm in self.controller.get("emergencies", ())}
        unknown = [
            radio for radio in self.radios.values() if radio["emergency"] and radio["radio"] not in known
        ]
        return [*known.values(), *unknown]

    def _alarm_of(self, emergency: State) -> State:
        if "age" not in emergency:
            handling = "not showing at dispatch"
        else:
            by = emergency["acknowledged_by"]
            handling = f"acknowledged by {by}" if by else "not acknowledged"
        where = f"{self.words.talkgroup(emergency['talkgroup'])} at {emergency['site'] or 'no site'}"
        title = f"Emergency: {self.words.unit(emergency['radio'])}"
        return _alarm("bad", "EMG", title, f"{where}, {handling}", emergency.get("age"))

    @cached_property
    def alarms(self) -> list[State]:
        alarms = [self._alarm_of(emergency) for emergency in self.emergencies]
        if drill := self.lab["drill"]:
            alarms.append(_alarm("warn", "DRILL", "Failsoft drill", some(drill["sites"]), None))
        outages = sorted(self.lab["outages"], key=lambda outage: outage["severity"])
        for outage in outages[:LONGEST_QUEUE]:
            level, detail = "bad" if outage["severity"] <= 2 else "warn", f"Outage {outage['outage']}"
            alarms.append(
                _alarm(level, f"SEV {outage['severity']}", capital(outage["what"]), detail, outage["age"])
            )
        spoiled = [name for name, site in self.sites.items() if site["impaired"]]
        return alarms + (
            [_alarm("warn", "LOSS", "Messages are being spoiled", some(spoiled), None)] if spoiled else []
        )

    @cached_property
    def system(self) -> State:
        calls = [
            {"call": call["call"], "emergency": call["emergency"], "sites": list(call["channels"])}
            for call in self.controller["calls"]
            if len(call["channels"]) > 1
        ]
        return {
            "controller": {"up": self.controller["up"], "linked": self.controller["linked"], "calls": calls},
            "sites": [{**site, "local": None} for site in self.sites.values()],
            "radios": list(self.radios.values()),
            "queue": self.queue[:LONGEST_QUEUE],
            "alarms": self.alarms,
            "access": {grant["talkgroup"]: grant["sites"] for grant in self.controller.get("access", ())},
            **{key: self.lab[key] for key in ("drill", "consoles")},
            "site_alarms": self.lab["alarms"],
        }

    def radio(self, number: int | None) -> State | None:
        radio = self.radios.get(number or 0)
        if radio is None:
            return None
        why, site = self._explain(radio), self.sites.get(radio["site"])
        return {**radio, "why": why and sentence(why), "sites": [{**site, "local": None}] if site else []}

    def _explain(self, radio: State) -> str:
        """What an instructor at the trainee's shoulder would say."""
        state, site = radio["state"], self.sites.get(radio["site"])
        when, refusal = self.journal.refusals.get(radio["radio"], (0.0, ""))
        if state == "off":
            return "the radio is off"
        if radio["inhibited"]:
            return "the administrator has inhibited this radio"
        if request := next((each for each in self.queue if each["radio"] == radio["radio"]), None):
            return (
                f"number {request['place']} in the queue, at priority {request['priority']}: {request['why']}"
            )
        if state == "failsoft":
            return self._explain_failsoft(radio)
        if state == "out_of_range":
            return "the locked site cannot be heard" if radio["site_lock"] else "no working site is in range"
        if refusal and (state == "refused" or self.t - when < REFUSAL_SHOWN):
            return f"refused: {reason(refusal)}"
        if state == "conventional":
            return "a conventional channel: no trunking, and only radios in range hear you"
        if site and site["mode"] == "site_trunking":
            return f"{site['name']} is {MODES['site_trunking']}"
        return ""

    def _explain_failsoft(self, radio: State) -> str:
        groups = self.plan.talkgroups
        own = groups.get(radio["talkgroup"])
        if own is None or own.failsoft_channel is None:
            return "trunking has stopped, and this talkgroup has no failsoft channel"
        sharing = [
            g.name for g in groups.values() if g.failsoft_channel == own.failsoft_channel and g is not own
        ]
        shared = f", with {some(sharing)}" if sharing else ""
        return (
            f"trunking has stopped. You are on channel {own.failsoft_channel}{shared}. Emergency does nothing"
        )


def _alarm(level: str, tag: str, title: str, detail: str, age: float | None) -> State:
    return {"level": level, "tag": tag, "title": title, "detail": detail, "age": age}
