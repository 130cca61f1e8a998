"""The messages in a packet capture, one to a line."""

import json
from collections.abc import Iterator
from io import BufferedReader
from typing import Any

from protocol.contents import Part, contents
from protocol.datagram import MAGIC, Plane
from protocol.layout import MalformedError
from trunking.errors import BadInput
from zonelab.capture.pcap import Packet, read_packets
from zonelab.decoding.describe import Describer

_WAYS = {
    Plane.UPLINK: "radio > site",
    Plane.DOWNLINK: "radio < site",
    Plane.TO_CONTROLLER: "site > zone",
    Plane.TO_SITE: "site < zone",
}


def capture_lines(file: BufferedReader, name: str, as_json: bool) -> Iterator[str]:
    """Other traffic is passed over. A datagram that starts as ours do and cannot be read is MALFORMED."""
    describer, start, number = Describer(), None, 0
    try:
        for number, packet in enumerate(read_packets(file), start=1):
            if packet and packet.payload.startswith(MAGIC.to_bytes(2)):
                start = packet.time if start is None else start
                yield from _lines(packet, number, packet.time - start, None if as_json else describer)
    except MalformedError as error:
        raise BadInput(f"{name}: {f'after packet {number}, ' if number else ''}{error}") from None
    if start is None:
        raise BadInput(f"{name}: none of its {number} packets is a zonectl datagram over UDP")


def _lines(packet: Packet, number: int, t: float, describer: Describer | None) -> Iterator[str]:
    place: dict[str, Any] = {"t": round(t, 6), "packet": number}
    place |= {"source": "{}:{}".format(*packet.source), "destination": "{}:{}".format(*packet.destination)}
    try:
        if not packet.whole:
            raise MalformedError("the capture kept only its start; raise the snapshot length")
        found = contents(packet.payload)
    except MalformedError as error:
        shown = {"name": "MALFORMED", "fields": {}, **place, "problem": str(error)}
        yield f"{t:10.4f} MALFORMED packet {number}: {error}" if describer else json.dumps(shown)
        return
    head, plane = found.envelope, Plane(found.envelope.plane)
    for part in found.parts:
        if describer:
            site = f"{head.rfss_id}-{head.site_id}"
            yield f"{t:10.4f} {site:7} {_WAYS[plane]:12} {describer.describe_part(part)}"
        else:
            where = {"plane": plane.name.lower(), "rfss_id": head.rfss_id, "site_id": head.site_id}
            yield json.dumps(
                {"name": part.name, "fields": part.fields, **place, **where, **_more(part)}, default=_hex
            )


def _more(part: Part) -> dict[str, Any]:
    carried = part.block.name if part.block and part.block.name != part.name else None
    more = {"frequency": part.frequency, "carries": carried, "problem": part.problem or None}
    return {key: value for key, value in more.items() if value is not None}


def _hex(data: bytes) -> str:
    return data.hex().upper()
