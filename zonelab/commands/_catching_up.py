"""The lab goes by events. One that serves nodes which it did not start has missed some, so it asks too."""

import asyncio
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from trunking.actions.administration import GetFleetmap
from trunking.errors import ZoneError
from trunking.events.administration import RadioChanged, TalkgroupChanged
from trunking.events.base import Event
from trunking.events.sites import ChannelState, ControllerState, SiteMode
from trunking.fleetmap.model import Fleetmap
from trunking.fleetmap.plan import Plan
from zonelab.systems.overseer import Overseer
from zonelab.systems.remote import RemoteSystem

PERIOD = 2.0


async def keep_caught_up(lab: RemoteSystem) -> None:
    overseer = lab.overseer
    earlier: list[Event] = []
    renamed = False
    overseer.now = lab.now
    overseer.failures.hold_open()
    while True:
        await asyncio.sleep(PERIOD)
        if not renamed:  # later changes, and those that a restarted controller takes up, come as events
            with suppress(ZoneError):
                merged = Fleetmap.model_validate(await lab.act(GetFleetmap()))
                overseer.observe(list(missed_names(lab.plan, merged)), lab.now)
                renamed = True
        missed = list(missed_failures(overseer, await lab.state()))
        # What differs only once has its event on the way.
        overseer.observe([event for event in missed if event in earlier], lab.now)
        earlier = missed


def missed_names(plan: Plan, merged: Fleetmap) -> Iterator[Event]:
    for radio in merged.radios:
        if radio != plan.radios.get(radio.id):
            yield RadioChanged(0.0, radio.id, radio.alias, radio.enabled)
    for group in merged.talkgroups:
        if group != plan.talkgroups.get(group.id):
            yield TalkgroupChanged(0.0, group.id, group.name, group.enabled)


def missed_failures(lab: Overseer, state: dict[str, Any]) -> Iterator[Event]:
    """And missed repairs. A node out of reach may not have started yet, so it is down only if logged so."""
    logged, controller = lab.outages.seen(), state["controller"]
    answered = "records" in controller
    if controller["up"] != lab.controller_up and (answered or ("zone", "") in logged):
        yield ControllerState(0.0, controller["up"])
    for site in state["sites"]:
        name, channels = site["name"], site["channels"]
        if site["mode"] != lab.modes[name] and (channels or ("site", name) in logged):
            yield SiteMode(0.0, name, site["mode"])
        for channel in channels:
            working = channel["use"] != "failed"
            if working == (channel["frequency"] in lab.failures.channels[name]):
                yield ChannelState(0.0, name, channel["frequency"], working)
