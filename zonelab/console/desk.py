"""What one dispatcher's console shows."""

from typing import Any

from trunking.fleetmap.dispatch import Console
from zonelab.console.layout import Tuning, as_keys, monitored
from zonelab.console.pictures import Picture, State
from zonelab.console.reasons import sentence, some

NO_SERVICE = ("off", "out_of_range", "refused")


class Desk:
    def __init__(self, picture: Picture, console: Console) -> None:
        self._picture, self._console = picture, console
        plan, controller = picture.plan, picture.controller
        self._working = next(each["working"] for each in picture.lab["consoles"] if each["id"] == console.id)
        wired = self._working and console.kind == "wireline"
        self._reach = {
            name for name in controller["linked"] if picture.sites[name]["mode"] == "wide_area" and wired
        }
        stations = (picture.radios.get(plan.names.radio(ref)) for ref in console.control_stations)
        self._stations = [
            each for each in stations if each and each["state"] not in NO_SERVICE and self._working
        ]
        self._patches = controller.get("patches", []) if self._reach else []
        self._positions = monitored(plan, console)

    def describe(self) -> State:
        picture, lab = self._picture, self._picture.lab
        alarms = picture.controller.get("emergencies", []) if self._reach else []
        tiles = [self._tile(position) for position in self._positions]
        return {
            "console": self._console.id,
            "working": self._working,
            "wireline": bool(self._reach),
            "trouble": self._trouble(),
            "tiles": tiles,
            "patches": self._patches,
            "emergencies": [alarm for alarm in alarms if self._takes(alarm["talkgroup"])],
            "incidents": lab["incidents"],
            "units": lab["units"],
        }

    def _takes(self, talkgroup: int) -> bool:
        """An emergency on a talkgroup that no console monitors shows on all."""
        plan = self._picture.plan
        wireline = (each for each in plan.fleetmap.consoles if each.kind == "wireline")
        return talkgroup in self._positions or not any(
            talkgroup in monitored(plan, each) for each in wireline
        )

    def _trouble(self) -> State | None:
        """A wireless console shows nothing of a failure of the system."""
        picture = self._picture
        if not self._working:
            return _trouble("bad", "Console out of order", "use the backup radio")
        if self._console.kind != "wireline":
            return None
        lost = [site for name, site in picture.sites.items() if name not in self._reach]
        if not self._reach and any(site["mode"] == "failsoft" for site in lost):
            advice = (
                "this console cannot hear, transmit or page on the system's talkgroups, and gets no alarms"
            )
            return _trouble("bad", "Failsoft: wireline is down", advice)
        if not self._reach:
            return _trouble(
                "bad", "Wireline is down", "the console reaches no site through the zone controller"
            )
        if lost:
            names = some([site["name"] for site in lost])
            return _trouble("warn", f"No wireline to {names}", "radios there cannot hear you, nor you them")
        return None

    def _tile(self, position: Tuning) -> State:
        picture = self._picture
        tile: State = {"key": position, **as_keys(position), "state": "idle", "talker": None}
        station = next((s for s in self._stations if position == (s["channel"] or s["talkgroup"])), None)
        if isinstance(position, str):
            tile["repeater"] = picture.lab["repeaters"].get(position)
        else:
            tile["last_talker"] = picture.journal.talkers.get((self._console.name, position))
            notices = picture.lab["notices"]
            tile["notice"] = next((each for each in notices if each["talkgroup"] == position), None)
            tile["patch"] = next((p["talkgroup"] for p in self._patches if position in p["talkgroups"]), None)
            tile |= self._wireline_activity(position, tile["patch"]) if self._reach else {}
        # To transmit, a console turns any trunked control station to the talkgroup.
        trunked = any(not each["channel"] for each in self._stations)
        if not (station or (isinstance(position, int) and (trunked or self._on_wireline(position)))):
            return tile | {"state": "dead"}
        if station is None or tile["state"] != "idle":
            return tile
        if station["ptt"]:
            return tile | {"state": "transmit" if station["ptt"] == "talking" else "queued"}
        return tile | ({"state": "receive", "talker": station["hearing"]} if station["hearing"] else {})

    def _on_wireline(self, talkgroup: int) -> bool:
        plan = self._picture.plan
        allowed = plan.allowed_sites(plan.talkgroups[talkgroup]) if talkgroup in plan.talkgroups else None
        return bool(self._reach) if allowed is None else any(site.name in self._reach for site in allowed)

    def _wireline_activity(self, talkgroup: int, patch: int | None) -> dict[str, Any]:
        picture, own = self._picture, self._console.id
        addresses = (talkgroup, patch or talkgroup)
        for request in picture.queue:
            if request["radio"] == own and request["talkgroup"] in addresses:
                return {"state": "queued", "why": sentence(request["why"])}
        patched = next((p["talkgroups"] for p in self._patches if p["talkgroup"] == patch), ())
        for call in picture.controller["calls"]:
            if call["talker"] and call["talkgroup"] in (*addresses, *patched):
                return {
                    "state": "transmit" if call["talker"] == own else "receive",
                    "talker": call["talker"],
                    "emergency": call["emergency"],
                    "sites": list(call["channels"]),
                }
        return {}


def _trouble(level: str, title: str, advice: str) -> State:
    return {"level": level, "title": title, "advice": sentence(advice)}
