"""Configurations that point OP25 and trunk-recorder at a site's rtl_tcp server."""

import re
from typing import Any

from trunking.fleetmap.plan import Site
from zonelab.signal.span import Span, megahertz

_OP25_AUDIO_PORT = 23456  # each receiver takes two ports, from here up
_OP25_TUNING_OFFSET = 15_010  # off every channel raster, so no two channels mirror each other


def op25(site: Site, spans: list[Span], server: str, calls: int) -> dict[str, Any]:
    """For `multi_rx.py`: a receiver for the control channel and one for each call.

    They share one device if one span will do. If not, each has a device of its own, which it retunes.
    """
    shared = len(spans) == 1
    receivers = range(1 + calls)
    device = {"args": f"rtl_tcp={server}", "gains": "LNA:30", "rate": spans[0].rate, "tunable": not shared}
    if shared:
        device["frequency"] = spans[0].centre
    else:
        device |= {"frequency": site.control[0].downlink, "offset": _OP25_TUNING_OFFSET}
    return {
        "devices": [{"name": f"sdr{index}", **device} for index in receivers[: 1 if shared else None]],
        "channels": [
            {
                "name": f"receiver{index}",
                "device": f"sdr{0 if shared else index}",
                "trunking_sysname": _short_name(site),
                "demod_type": "fsk4",
                "filter_type": "rc",
                "excess_bw": 0.2,
                "if_rate": 24_000,
                "symbol_rate": 4800,
                "enable_analog": "off",
                "destination": f"udp://127.0.0.1:{_OP25_AUDIO_PORT + 2 * index}",
            }
            for index in receivers
        ],
        "trunking": {
            "module": "tk_p25.py",
            "chans": [
                {
                    "sysname": _short_name(site),
                    "control_channel_list": ",".join(megahertz(channel.downlink) for channel in site.control),
                    "tgid_hold_time": 0,  # or a receiver would wait for a reply while other calls go by
                }
            ],
        },
    }


def trunk_recorder(site: Site, spans: list[Span], server: str, calls: int) -> dict[str, Any]:
    """It never retunes, so each span is a source with its own connection to the server."""
    voice = {channel.downlink for channel in site.voice}
    return {
        "ver": 2,
        "sources": [
            {
                "driver": "osmosdr",
                "device": f"rtl_tcp={server}",
                "center": span.centre,
                "rate": span.rate,
                "gain": 30,
                # A recorder stays with its talkgroup for some seconds after the call has ended.
                "digitalRecorders": 3 * min(calls, len(voice.intersection(span.channels))),
            }
            for span in spans
        ],
        "systems": [
            {
                "shortName": _short_name(site),
                "type": "p25",
                "control_channels": [channel.downlink for channel in site.control],
                "modulation": "fsk4",
                "compressWav": False,
            }
        ],
    }


def _short_name(site: Site) -> str:
    """Safe as the name of a folder, which trunk-recorder makes of it."""
    return re.sub(r"[^a-z0-9]+", "-", site.name.lower()).strip("-") or f"site-{site.id}"
