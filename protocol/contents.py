"""Any datagram as a list of named messages, for whatever watches the wire rather than takes part."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from functools import cache
from typing import Any

from protocol import air, link_control, site_link, tsbk
from protocol.block import BLOCK_SIZE, Tsbk
from protocol.datagram import ENVELOPE_SIZE, RECORDS, Envelope, Plane, Record, read_envelope
from protocol.explicit_grant import ExplicitGrant
from protocol.layout import MalformedError, Message
from protocol.site_link import TAG_SIZE, LinkHeader, Purpose

AIR_PLANES = (Plane.UPLINK, Plane.DOWNLINK)
INBOUND_PLANES = (Plane.UPLINK, Plane.TO_CONTROLLER)
BAD_BLOCK = "BAD_BLOCK"
UNKNOWN_RECORD = "UNKNOWN_RECORD"
ACK = "LINK_ACK"  # a link datagram with nothing in it but its counts

CONTROL_RECORDS = (air.Inbound, air.Outbound, air.OutboundPacket)
RELAYS = (site_link.Request, site_link.Broadcast, site_link.Neighbour)  # each carries a TSBK

_LINK_START = ENVELOPE_SIZE + LinkHeader.LAYOUT.size
_PLANES = frozenset(Plane)
PHASE_NAMES = {phase.value: f"VOICE_{phase.name}" for phase in air.Phase}
PURPOSE_NAMES = {purpose.value: ACK if purpose is Purpose.DATA else purpose.name for purpose in Purpose}
SIGNALS = (link_control.CallTermination, link_control.Failsoft)  # words that are messages in themselves


@dataclass(slots=True)
class Part:
    """One message. A TSBK on the air has its own name, and one on the link has its record's."""

    name: str
    fields: dict[str, Any]
    record: int  # where its record starts in the datagram
    start: int
    end: int
    frequency: int | None = None
    block: Tsbk | ExplicitGrant | None = None  # what it is, or carries
    problem: str = ""


@dataclass(slots=True)
class Contents:
    envelope: Envelope
    link: LinkHeader | None = None
    parts: list[Part] = field(default_factory=list)

    @property
    def inbound(self) -> bool:
        return self.envelope.plane in INBOUND_PLANES


def record_name(kind: type[Record]) -> str:
    return re.sub("(?<!^)(?=[A-Z])", "_", kind.__name__).upper()


def is_link_record(kind: type[Record]) -> bool:
    return kind.__module__ == site_link.__name__


def contents(datagram: bytes) -> Contents:
    """Raises `MalformedError` if the framing is broken. A block with a bad CRC is a part like any other."""
    found = Contents(read_envelope(datagram))
    if found.envelope.plane not in _PLANES:
        raise MalformedError(f"there is no plane {found.envelope.plane}")
    start, end = ENVELOPE_SIZE, len(datagram)
    if found.envelope.plane not in AIR_PLANES:
        link = found.link = LinkHeader.LAYOUT.unpack(datagram[ENVELOPE_SIZE:_LINK_START])
        if link.purpose not in PURPOSE_NAMES:
            raise MalformedError(f"there is no link purpose {link.purpose}")
        start, end = _LINK_START, _end_of_link_records(datagram)
        if start == end or link.purpose != Purpose.DATA:
            name = PURPOSE_NAMES[link.purpose]
            found.parts.append(Part(name, link.fields(), ENVELOPE_SIZE, ENVELOPE_SIZE, start))
    for first, last in _records(datagram, start, end):
        found.parts += _parts(datagram, first, last)
    return found


def _records(datagram: bytes, start: int, end: int) -> Iterator[tuple[int, int]]:
    while start < end:
        if start + 2 > end or start + 2 + datagram[start + 1] > end:
            raise MalformedError("a record runs past the end of the datagram")
        yield start, (start := start + 2 + datagram[start + 1])


def _end_of_link_records(datagram: bytes) -> int:
    """Nothing marks a key's tag, so it is taken to be there if the last 16 bytes are no link records."""
    tag = len(datagram) - TAG_SIZE
    start = _LINK_START
    while start < tag:
        start += 2 + datagram[start + 1]
    if start != tag:
        return len(datagram)
    try:
        for first, last in _records(datagram, tag, len(datagram)):
            kind = RECORDS.get(datagram[first])
            if kind is None or not is_link_record(kind):
                return tag
            kind.LAYOUT.unpack(datagram[first + 2 : last])
    except MalformedError:
        return tag
    return len(datagram)


def _parts(datagram: bytes, first: int, last: int) -> list[Part]:
    kind, body = RECORDS.get(datagram[first]), datagram[first + 2 : last]
    if kind is None:
        return [Part(UNKNOWN_RECORD, {"kind": datagram[first], "body": body}, first, first + 2, last)]
    record = kind.LAYOUT.unpack(body)
    if isinstance(record, CONTROL_RECORDS):
        start = first + 2 + kind.LAYOUT.size
        step = BLOCK_SIZE if kind is air.Outbound else max(1, last - start)
        parts = [
            Part(BAD_BLOCK, {}, first, at, min(at + step, last), record.frequency)
            for at in range(start, max(last, start + 1), step)
        ]
        for part in parts:
            _read_block(part, datagram[part.start : part.end], kind)
            part.name = part.block.name if part.block else BAD_BLOCK
        return parts
    part = Part(record_name(kind), record.fields(), first, first + 2, last)
    if isinstance(record, RELAYS):
        _read_block(part, record.block, kind)
    elif isinstance(record, air.Voice):
        _read_voice(part, record)
    elif isinstance(record, air.PacketData):
        part.frequency = record.frequency
    return [part]


def _read_block(part: Part, block: bytes, kind: type[Record]) -> None:
    try:
        if kind is air.OutboundPacket:
            part.block = ExplicitGrant.decode(block)
        else:
            part.block = tsbk.decode(block, kind in (air.Inbound, site_link.Request))
        part.fields = part.block.fields()
    except MalformedError as error:
        part.fields, part.problem = {"block": block}, str(error)


def _read_voice(part: Part, record: air.Voice) -> None:
    word = link_control.decode(record.link_control)
    part.frequency = record.frequency
    part.name = word.NAME if isinstance(word, SIGNALS) else PHASE_NAMES.get(record.phase, part.name)
    label = word.fields() if word else {"link_control": record.link_control}
    part.fields = {"frequency": record.frequency, **label, "imbe": record.imbe}


def _numbers(*kinds: type[Message]) -> frozenset[str]:
    return frozenset(span.name for kind in kinds for span in kind.LAYOUT.spans if span.kind is not bytes)


@cache
def air_messages() -> dict[str, frozenset[str]]:
    """The name of each message on the air, and its fields that are numbers."""
    voice = _numbers(link_control.GroupVoice, link_control.UnitVoice) | {"frequency"}
    plain = (k for k in RECORDS.values() if not is_link_record(k) and k not in (*CONTROL_RECORDS, air.Voice))
    return {
        **{name: _numbers(kind) for inbound in (True, False) for name, kind in tsbk.by_name(inbound).items()},
        ExplicitGrant.NAME: frozenset(each.name for each in fields(ExplicitGrant)),
        **dict.fromkeys(("VENDOR_OTHER", "UNKNOWN", "ENCRYPTED"), frozenset(["arguments"])),
        **dict.fromkeys(PHASE_NAMES.values(), voice),
        **{word.NAME: _numbers(word) | {"frequency"} for word in SIGNALS},
        **{record_name(kind): _numbers(kind) for kind in plain},
    }


@cache
def link_messages() -> dict[str, frozenset[str]]:
    """The same for the link. A record that carries a TSBK has that block's fields."""
    found = dict.fromkeys(PURPOSE_NAMES.values(), _numbers(LinkHeader))
    for kind in filter(is_link_record, RECORDS.values()):
        carried = tsbk.by_name(kind is site_link.Request).values() if kind in RELAYS else [kind]
        found[record_name(kind)] = _numbers(*carried)
    return found
