"""The reports, each as a table."""

import sqlite3
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime
from functools import cached_property
from math import inf
from pathlib import Path
from typing import Any, NamedTuple, TypeVar
from zoneinfo import ZoneInfo

from trunking.errors import BadInput
from trunking.fleetmap.plan import Plan
from trunking.schema import HOUR
from trunking.times import stamp
from zonectl.records.keeper import audit_trail
from zonectl.records.snapshot import stored_fleetmap
from zonelab.outages.entry import Outage
from zonelab.records import airtime
from zonelab.records.call_log import Playback, logged_events
from zonelab.records.emergencies import Emergencies
from zonelab.records.keeping import stored_outages
from zonelab.records.visitors import Visitors

K = TypeVar("K")

_LATEST = """SELECT coalesce(max(at), 0) FROM (SELECT max(at) AS at FROM call_log
    UNION SELECT max(at) FROM dispatch_log UNION SELECT max(at) FROM audit)"""


class Table(NamedTuple):
    title: str
    columns: Sequence[str]
    rows: list[list[Any]]

    def entries(self) -> list[dict[str, Any]]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.rows]


class Reports:
    def __init__(
        self, database: sqlite3.Connection, path: Path, since: str | None = None, until: str | None = None
    ) -> None:
        """`since` and `until` are ISO 8601, in the fleetmap's time zone unless they give their own."""
        self._database = database
        self._outages = stored_outages(database)
        noted = [
            at for outage in self._outages for at in (outage.opened, *(note.at for note in outage.notes))
        ]
        self._latest = max([database.execute(_LATEST).fetchone()[0], *noted])
        self.plan = Plan(stored_fleetmap(database, path, self._latest))
        self._zone = ZoneInfo(self.plan.system.time_zone)
        self._since, self._until = self._moment(since, -inf), self._moment(until, inf)
        if self._since >= self._until:
            raise BadInput(f"{until} is not after {since}")

    def _moment(self, text: str | None, default: float) -> float:
        try:
            moment = None if text is None else datetime.fromisoformat(text)
            return moment.replace(tzinfo=moment.tzinfo or self._zone).timestamp() if moment else default
        except ValueError:
            raise BadInput(
                f"'{text}' is not a date; write one such as 2026-01-05 or 2026-01-05T06:30"
            ) from None

    def _time(self, at: float | None) -> str | None:
        return None if at is None else stamp(at, self._zone)

    def _alias(self, radio: int) -> str | None:
        entry = self.plan.radios.get(radio)
        return entry.alias if entry else None

    def _name(self, talkgroup: int) -> str | None:
        entry = self.plan.talkgroups.get(talkgroup)
        return entry.name if entry else None if talkgroup else "(private calls and data)"

    @cached_property
    def _played(self) -> tuple[airtime.Airtime, Visitors, Emergencies]:
        readers = airtime.Airtime(self.plan), Visitors(self.plan), Emergencies()
        Playback(list(readers), self._since).play(logged_events(self._database, "call_log", self._until))
        return readers

    @staticmethod
    def _busiest(tallies: Mapping[K, airtime.Tally], label: Callable[[K], Iterable[Any]]) -> list[list[Any]]:
        ranked = sorted(tallies.items(), key=lambda item: -item[1].airtime)
        return [[*label(key), *tally.figures()] for key, tally in ranked]

    def sites(self) -> Table:
        rows = self._busiest(self._played[0].sites, lambda name: [name])
        return Table("Airtime and busies by site", ("site", *airtime.COLUMNS), rows)

    def talkgroups(self) -> Table:
        rows = self._busiest(self._played[0].talkgroups, lambda number: [number, self._name(number)])
        return Table("Airtime and busies by talkgroup", ("talkgroup", "name", *airtime.COLUMNS), rows)

    def agencies(self) -> Table:
        rows = self._busiest(self._played[0].agencies, lambda name: [name])
        return Table("Airtime and busies by agency", ("agency", *airtime.COLUMNS), rows)

    def emergencies(self) -> Table:
        columns = (
            "time radio alias talkgroup name site late acknowledged_by acknowledged_after_s lasted_s calls"
        )
        rows = []
        for each in self._played[2].all:
            alarm = each.alarm
            who = [
                alarm.radio,
                alarm.alias,
                alarm.talkgroup,
                self._name(alarm.talkgroup),
                alarm.site,
                alarm.late,
            ]
            outcome = [each.acknowledged_by, each.acknowledged_after, each.lasted, each.calls]
            rows.append([self._time(alarm.t), *who, *outcome])
        return Table("Emergencies", columns.split(), rows)

    def visitors(self) -> Table:
        tallies, visitors, _ = self._played
        rows = []
        for visit, seconds in sorted(visitors.airtime.items(), key=lambda item: (-item[1], item[0])):
            radio, talkgroup, site = visit
            who = [
                radio,
                self._alias(radio),
                tallies.agency(radio, talkgroup),
                talkgroup,
                self._name(talkgroup),
            ]
            rows.append([*who, site, *visitors.nearest_home(visit), visitors.calls[visit], round(seconds, 2)])
        columns = "radio alias agency talkgroup name site home km calls airtime_s"
        return Table("Radios that load sites far from home", columns.split(), rows)

    def outages(self) -> Table:
        columns = (
            "outage what sites area reported_by first_severity severity opened corrected hours missed "
            "mobilise_by mobilised restore_by escalated_at_h repairer plan notes"
        )
        during = [o for o in self._outages if o.opened < self._until and (o.closed or inf) >= self._since]
        return Table("Outages against their deadlines", columns.split(), list(map(self._outage, during)))

    def _outage(self, outage: Outage) -> list[Any]:
        """One that is still open is judged at the latest time in the records."""
        hours = round(((outage.closed or self._latest) - outage.opened) / HOUR, 2)
        return [
            *(outage.number, outage.what, outage.sites, outage.area, outage.by),
            *(outage.first_severity, outage.severity, self._time(outage.opened), self._time(outage.closed)),
            *(hours, outage.missed(self._latest)),
            *map(self._time, (outage.mobilise_by, outage.mobilised, outage.restore_by)),
            *(outage.escalated or None, outage.repairer, outage.plan),
            [f"{self._time(note.at)} {note.by}: {note.text}" for note in outage.notes],
        ]

    def audit(self) -> Table:
        entries = [entry for entry in audit_trail(self._database) if self._since <= entry.t < self._until]
        entries.sort(key=lambda entry: entry.t)  # a writer that was held up adds its entries late
        rows = [[self._time(entry.t), entry.by, entry.action, entry.keys] for entry in entries]
        return Table("Audit trail", ("time", "by", "action", "keys"), rows)

    def dispatch(self) -> Table:
        rows = [
            [
                self._time(event.t),
                event.event,
                {k: v for k, v in event.as_dict().items() if k not in ("t", "event")},
            ]
            for event in sorted(logged_events(self._database, "dispatch_log", self._until), key=lambda e: e.t)
            if event.t >= self._since
        ]
        return Table("Dispatch log", ("time", "event", "keys"), rows)


# The two logs can be very long, so they come only when asked for.
USUAL = ("sites", "talkgroups", "agencies", "emergencies", "visitors", "outages")
KINDS = (*USUAL, "audit", "dispatch")
