"""The Wireshark dissector: a fixed Lua program, and its tables, which are made from the layouts."""

import json
from enum import IntEnum
from importlib.resources import files
from typing import Any

from protocol import air, contents, explicit_grant, link_control, site_link
from protocol.block import INBOUND, OUTBOUND, Header, Tsbk
from protocol.datagram import MAGIC, RECORDS, VERSION, Envelope, Plane, Record
from protocol.layout import Message
from protocol.site_link import LinkHeader, Purpose
from protocol.tsbk import Opaque
from zonelab.decoding import meanings

_HOLDS: dict[type, str] = {
    **dict.fromkeys((air.Inbound, *contents.RELAYS), "block"),
    air.Outbound: "blocks",
    air.OutboundPacket: "packet",
    air.Voice: "voice",
}


def _names(values: type[IntEnum]) -> dict[int, str]:
    return {member.value: member.name.lower() for member in values}


_VALUE_NAMES = {
    **meanings.VALUE_NAMES,
    "envelope.plane": _names(Plane),
    "link.purpose": _names(Purpose),
    "phase": _names(air.Phase),
    "kind": _names(site_link.CallKind),
    "cause": _names(site_link.Cause),
    "block.mfid": meanings.MANUFACTURERS,
}


def _lua(value: Any, indent: str = "") -> str:
    if isinstance(value, dict):
        entries = [f"[{_lua(key)}] = {_lua(each)}" for key, each in value.items() if each is not None]
    elif isinstance(value, tuple):
        entries = [_lua(each) for each in value]
    else:
        return json.dumps(value)
    return (
        "{" + "".join(f"\n{indent}{entry}," for entry in entries) + "\n}"
        if indent
        else f"{{{', '.join(entries)}}}"
    )


class _Tables:
    def __init__(self) -> None:
        self.fields: dict[str, dict[str, Any]] = {}

    def layout(self, kind: type[Message], prefix: str = "", **more: Any) -> dict[Any, Any]:
        """Fields of one name share a filter, whatever message they are in."""
        found: dict[Any, Any] = {"size": kind.LAYOUT.size, "tail": kind.LAYOUT.tail, **more}
        for index, span in enumerate(kind.LAYOUT.spans, start=1):
            key = prefix + span.name
            found[index] = (key, span.offset, span.width)
            wide = span.width > 32 or self.fields.get(key, {}).get("type") == "uint64"
            self.fields[key] = {
                "type": "bytes" if span.kind is bytes else "uint64" if wide else "uint32",
                "base": "HEX" if span.name in meanings.HEX_DIGITS or "channel" in span.name else "DEC",
                "names": _VALUE_NAMES.get(key),
            }
        if kind.LAYOUT.tail:
            self.fields.setdefault(kind.LAYOUT.tail, {"type": "bytes"})
        return found

    def blocks(self, table: dict[bytes, type[Tsbk]]) -> dict[int, Any]:
        """By their header, without its last-block bit."""
        return {
            int.from_bytes(head): self.layout(k, name=k.NAME) for head, k in table.items() if head[0] < 0x80
        }

    def record(self, kind: type[Record]) -> dict[Any, Any]:
        return self.layout(
            kind,
            name=contents.record_name(kind),
            link=contents.is_link_record(kind),
            holds=_HOLDS.get(kind),
            inbound=kind in (air.Inbound, site_link.Request),
        )


def dissector() -> str:
    tables = _Tables()
    constants = {
        "MAGIC": MAGIC,
        "VERSION": VERSION,
        "TAG_SIZE": site_link.TAG_SIZE,
        "DATA": Purpose.DATA,
        "LINK_PLANES": {plane: True for plane in Plane if plane not in contents.AIR_PLANES},
        "PURPOSES": contents.PURPOSE_NAMES,
        "PHASES": contents.PHASE_NAMES,
        "ENVELOPE": tables.layout(Envelope, "envelope."),
        "LINK_HEADER": tables.layout(LinkHeader, "link."),
        "BLOCK_HEADER": tables.layout(Header, "block."),
        "OPAQUE": tables.layout(Opaque),
        "PACKET_HEADER": tables.layout(explicit_grant.HeaderBlock, name=explicit_grant.ExplicitGrant.NAME),
        "PACKET_DATA": tables.layout(explicit_grant.DataBlock),
        "INBOUND": tables.blocks(INBOUND),
        "OUTBOUND": tables.blocks(OUTBOUND),
        "WORDS": {
            prefix.hex().upper(): tables.layout(kind, name=kind.NAME, signal=kind in contents.SIGNALS)
            for prefix, kind in link_control.WORDS.items()
        },
        "RECORDS": {number: tables.record(kind) for number, kind in RECORDS.items()},
        "FIELDS": tables.fields,
    }
    lines = (f"local {name} = {_lua(value, '    ')}" for name, value in constants.items())
    return files(__package__).joinpath("dissector.lua").read_text().replace("-- TABLES", "\n".join(lines))
