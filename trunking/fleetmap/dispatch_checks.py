"""The checks of consoles, departments, drills and recorders."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from trunking.files.problems import Place, Problem, repeated
from trunking.fleetmap.dispatch import Department, Recorder, Station
from trunking.fleetmap.names import Index

if TYPE_CHECKING:
    from trunking.fleetmap.checks import References

_CONSOLE_CHANNEL = re.compile(r"\d\d[A-Z0-9./#-]{1,6}")


def check_dispatch(refs: References) -> Iterator[Problem]:
    dispatch = refs.fleetmap.dispatch
    yield from _consoles(refs)
    yield from _departments(refs)
    for n, drill in enumerate(dispatch.drills):
        yield from refs.missing(refs.names.sites, ("dispatch", "drills", n, "sites"), drill.sites)
    yield from _repeats(("dispatch", "recorders"), dispatch.recorders)
    for n, recorder in enumerate(dispatch.recorders):
        place = ("dispatch", "recorders", n)
        yield from refs.missing(refs.names.talkgroups, (*place, "talkgroups"), recorder.talkgroups)
        yield from _control_stations(refs, (*place, "control_stations"), recorder.control_stations)


def _repeats(place: Place, entries: Sequence[Department | Recorder | Station]) -> Iterator[Problem]:
    return repeated("the name", (((*place, n, "name"), entry.name) for n, entry in enumerate(entries)))


def _consoles(refs: References) -> Iterator[Problem]:
    for n, console in enumerate(refs.fleetmap.consoles):
        yield from refs.missing(refs.channels, ("consoles", n, "talkgroups"), console.talkgroups)
        yield from refs.missing(refs.names.radios, ("consoles", n, "backup"), console.backup)
        yield from _control_stations(refs, ("consoles", n, "control_stations"), console.control_stations)
        for m, ref in enumerate(console.talkgroups if refs.fleetmap.dispatch.short_aliases else ()):
            conventional = refs.channels.get(ref) and refs.names.talkgroups.get(ref) is None
            if conventional and not _CONSOLE_CHANNEL.fullmatch(str(ref)):
                yield Problem(
                    ("consoles", n, "talkgroups", m),
                    "a console's conventional channel is named by two county digits and up to six characters",
                )


def _control_stations(refs: References, place: Place, stations: list[int | str]) -> Iterator[Problem]:
    yield from refs.missing(refs.names.radios, place, stations)
    wanted = [refs.names.radios.get(ref) for ref in stations]
    placed = (
        {r.id for r in refs.fleetmap.radios if r.kind == "control_station" and r.near is not None}
        if wanted
        else ()
    )
    for n, number in enumerate(wanted):
        if number and number not in placed:
            yield Problem(
                (*place, n), f"{stations[n]} should have `kind: control_station` and be `near` a site"
            )


def _departments(refs: References) -> Iterator[Problem]:
    departments = refs.fleetmap.dispatch.departments
    index: Index[bool] = Index("department")
    index.add(True, *(department.name for department in departments))
    yield from _repeats(("dispatch", "departments"), departments)
    for n, department in enumerate(departments):
        place = ("dispatch", "departments", n)
        yield from refs.missing(refs.names.talkgroups, (*place, "talkgroup"), department.talkgroup)
        yield from refs.missing(refs.names.radios, (*place, "units"), department.units)
        yield from refs.missing(index, (*place, "mutual_aid"), department.mutual_aid)
        yield from refs.missing(refs.channels, (*place, "tactical"), department.tactical)
        yield from _repeats((*place, "stations"), department.stations)
        for m, station in enumerate(department.stations):
            yield from refs.missing(refs.names.radios, (*place, "stations", m, "radio"), station.radio)
