"""What must be true once the faults have ended and things have settled."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from subscriber_sim.radio import Radio, State
from trunking.calls.processor import CallProcessor
from trunking.fleetmap.plan import Site
from trunking.modes import Mode
from zonelab.chaos.standing import Finding

if TYPE_CHECKING:
    from zonelab.systems.virtual import Simulation

# The controller sweeps four times in each `poll_after`, and then spreads its polls over one sweep.
POLL_FACTOR, POLL_TIME = 1.5, 15.0


def findings(system: Simulation) -> Iterator[Finding]:
    if system.controller.zone is None:
        yield "all_in_wide_area", "the controller is down"
        return
    zone = system.controller.zone.processor
    yield from _sites(system, zone)
    for radio in system.fleet.radios.values():
        yield from _service(zone, radio, system.now)
        yield from _view(system, zone, radio)


def _sites(system: Simulation, zone: CallProcessor) -> Iterator[Finding]:
    for name, site in system.sites.items():
        known = zone.sites[site.site]
        if site.mode is not Mode.WIDE_AREA:
            yield "all_in_wide_area", f"{name} is in {site.mode.value}"
        usable = [c.number for c in site.site.voice if c != site.control.channel and c not in site.failed]
        if site.voice.calls or sorted(known.free) != sorted(usable):
            yield "no_channel_held", f"a channel at {name} is not free"
    if zone.calls.active or zone.requests.queued:
        yield "no_channel_held", "the controller still has a call, or one queued"


def _service(zone: CallProcessor, radio: Radio, now: float) -> Iterator[Finding]:
    if radio.talk or radio.hearing:
        yield "no_channel_held", f"radio {radio.id} is still in a call"
    if radio.state in (State.OFF, State.CONVENTIONAL, State.IN_SERVICE):
        return
    silence, poll_after = now - radio.last_contact, zone.settings.poll_after
    if radio.state is State.REGISTERING and poll_after <= silence <= POLL_FACTOR * poll_after + POLL_TIME:
        return  # a poll can make it register
    for site in radio.spot.signals:
        in_reach = radio.locked_to is None or radio.locked_to.site is site
        if in_reach and _entitled(zone, radio, site):
            yield "back_in_service", f"radio {radio.id} is {radio.state.value}, and could use {site.name}"


def _entitled(zone: CallProcessor, radio: Radio, site: Site) -> bool:
    directory = zone.directory
    entry, group = directory.radio(radio.id), directory.talkgroup(radio.talkgroup)
    if entry is None or directory.radio_denial(entry) or (radio.talkgroup and not (group and group.enabled)):
        return False
    if radio.emergency:
        return True
    return not directory.bars_radio(entry, site) and (
        group is None or (directory.may_use(entry, group) and not directory.bars_talkgroup(group, site))
    )


def _view(system: Simulation, zone: CallProcessor, radio: Radio) -> Iterator[Finding]:
    unit = zone.mobility.units.get(radio.id)
    listed = [name for name, site in system.sites.items() if radio.id in site.roster.members]
    if len(listed) > 1:
        yield "one_site_per_radio", f"radio {radio.id} is registered at {' and '.join(listed)}"
    elif listed != ([unit.site.name] if unit and unit.site else []):
        yield "views_agree", f"the sites and the controller differ on where radio {radio.id} is"
    theirs = (unit.site.name, unit.group.id, unit.emergency) if unit and unit.site and unit.group else None
    if radio.cell and radio.state is State.IN_SERVICE and _entitled(zone, radio, radio.cell.site):
        ours = (radio.cell.site.name, radio.talkgroup, radio.emergency) if radio.talkgroup else None
        if theirs != ours or unit is None:
            yield "views_agree", f"radio {radio.id} has {ours}, and the controller has {theirs}"
    elif radio.state is State.IN_SERVICE and zone.settings.site_denial == "either":
        yield "views_agree", f"radio {radio.id} takes itself to be in service where it is barred"
    elif unit and theirs:
        # Only a poll can find a radio that left without being heard.
        silence = system.now - unit.last_heard
        if silence > POLL_FACTOR * zone.settings.poll_after + POLL_TIME:
            yield "views_agree", f"radio {radio.id} is {radio.state.value}, and the controller has {theirs}"
