"""A site's state, for people and programs to look at."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from protocol import link_control
from protocol.site_link import CallKind
from protocol.values import EMERGENCY
from trunking.calls.snapshot import snapshot as call_snapshot
from trunking.modes import Mode
from trunking.node.core import Gauge

if TYPE_CHECKING:
    from sitesim.site import SiteNode


def _channels(site: SiteNode) -> Iterator[dict[str, Any]]:
    assigned = {held.channel: held for held in site.voice.calls.values()}
    for channel in site.site.channels:
        shown: dict[str, Any] = {"frequency": channel.megahertz}
        if channel in site.failed or site.mode is Mode.OFF:
            shown["use"] = "failed" if channel in site.failed else "off"
        elif channel == site.control.channel:
            shown["use"] = "control"
        elif held := assigned.get(channel):
            call = held.call
            shown |= {
                "use": "data"
                if call.kind == CallKind.DATA
                else "call"
                if held.keyed or held.expecting
                else "hang",
                "call": call.call,
                "talkgroup": call.address if call.kind in (CallKind.GROUP, CallKind.PATCH) else 0,
                "talker": call.talker,
                "emergency": bool(call.service_options & EMERGENCY),
            }
        elif channel not in site.site.voice:
            shown["use"] = "spare"
        else:
            shown["use"] = "repeater" if site.mode is Mode.FAILSOFT else "idle"
            capture = site.repeaters.captured.get(channel)
            if isinstance(word := capture and link_control.decode(capture.label), link_control.GroupVoice):
                shown |= {"talkgroup": word.group_address, "talker": word.source_address}
        yield shown


def snapshot(site: SiteNode, detail: bool) -> dict[str, Any]:
    return {
        "name": site.site.name,
        "mode": site.mode.value,
        "link_cut": site.ports.to_controller.cut or site.ports.from_controller.cut,
        "impaired": any(path.fault for path in site.ports.paths.values()),
        "radios": len(site.roster.members),
        "listeners": len(site.listeners.leases),
        "channels": list(_channels(site)),
        "local": call_snapshot(site.local.processor, detail) if site.local else None,
    }


def gauges(site: SiteNode) -> Iterator[Gauge]:
    labels = {"site": site.site.name}
    for mode in Mode:
        yield "site_mode", {**labels, "mode": mode.value}, site.mode is mode
    yield "site_radios", labels, len(site.roster.members)
    yield "site_channels", labels, len(site.site.voice)
    yield "site_channels_busy", labels, len(site.voice.calls)
    yield "site_channels_failed", labels, len(site.failed)
