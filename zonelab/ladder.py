"""Ladder diagrams: the `datagram` events of tapped sites as one row for each message, and as text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any

from protocol import air, link_control, site_link, tsbk
from protocol.datagram import RECORDS, Plane, Record, read_envelope, read_records
from protocol.explicit_grant import ExplicitGrant
from protocol.layout import MalformedError
from protocol.values import MAX_RADIO
from trunking.events.base import Event
from trunking.events.sites import Datagram
from trunking.fleetmap.plan import Plan
from trunking.link import unseal
from trunking.node.core import CONTROLLER
from zonelab.decoding.describe import Describer

RADIOS = "radios"
MALFORMED = "MALFORMED"

_VOICE: dict[int, str] = {
    air.Phase.START: "VOICE_START",
    air.Phase.CONTINUE: "VOICE",
    air.Phase.END: "VOICE_END",
}
_PURPOSES = {each.value: each.name for each in site_link.Purpose if each is not site_link.Purpose.DATA}
_ENVELOPES = (
    air.Inbound,
    air.Outbound,
    air.OutboundPacket,
    air.Voice,
    site_link.Request,
    site_link.Broadcast,
)
_ROUTINE = re.compile(
    r"IDEN_UP.*|.*_BCST|SCCB.*|.*_GRANT_UPDT.*|TIME_DATE_ANN|LC_MOT_FAILSOFT"
    r"|VOICE|AUDIO|BEACON|LISTEN|CHALLENGE|HEARTBEAT|NEIGHBOUR"
)
_ON_VOICE_CHANNEL = ("VOICE", "LC_CALL_TERM", "PACKET_DATA")
_RADIO_FIELDS = ("source_address", "source_id", "talker", "radio", "target_address")
_GROUP_FIELDS = ("group_address", "talkgroup", "supergroup_address", "supergroup", "group_address_a")


class Message(Event):
    """One row of a ladder: a TSBK, a voice record or a record of the site link, as a site saw it."""

    source: str  # `radios`, a site's name, or `controller`
    target: str
    name: str
    summary: str  # its fields, in words
    site: str
    path: str  # `air` or `link`
    direction: str  # `inbound` is from radio to site to controller
    radios: list[int]
    talkgroup: int | None
    call: int | None
    frequency: float | None  # MHz, of the carrier that it is on
    routine: bool  # status, keep-alives and the middle of a transmission, which a diagram can do without
    fields: dict[str, Any]


def _record_name(kind: type[Record]) -> str:
    return re.sub(r"(?<!^)(?=[A-Z])", "_", kind.__name__).upper()


@cache
def message_fields() -> dict[str, set[str]]:
    """The fields of each message that a row can name."""

    def of(*kinds: Any) -> set[str]:
        return {span.name for kind in kinds for span in kind.LAYOUT.spans}

    found = {_record_name(kind): of(kind) for kind in RECORDS.values() if kind not in _ENVELOPES}
    found |= {name: of(kind) for inbound in (True, False) for name, kind in tsbk.by_name(inbound).items()}
    found |= dict.fromkeys(_VOICE.values(), of(link_control.GroupVoice, link_control.UnitVoice))
    found |= {word.NAME: of(word) for word in (link_control.CallTermination, link_control.Failsoft)}
    found |= {name: {"arguments"} for name in ("UNKNOWN", "VENDOR_OTHER", "ENCRYPTED")}
    found |= {name: set() for name in (*_PURPOSES.values(), MALFORMED)}
    return found | {ExplicitGrant.NAME: set(ExplicitGrant.__dataclass_fields__)}


def is_link_only(name: str) -> bool:
    records = (kind for kind in RECORDS.values() if kind.__module__ == site_link.__name__)
    return name in _PURPOSES.values() or name in map(_record_name, records)


# A message's name, its fields, its summary if it has a better one than those, and its carrier in hertz.
_Part = tuple[str, dict[str, Any], str | None, int | None]


class Ladder:
    """Give it events in order of time: it learns from the link which call is on which channel."""

    def __init__(self, plan: Plan) -> None:
        self._describer = Describer()
        self._describer.plan.bands.update(plan.bands.bands)
        self._channels = {(site.name, c.number): c for site in plan.sites for c in site.channels}
        self._on_carrier: dict[tuple[str, int], site_link.Assign] = {}
        self._last_sent: dict[str, tuple[float, dict[str, str]]] = {}

    def rows(self, events: Iterable[Event]) -> list[Message]:
        """Events other than `datagram` are passed over."""
        return [row for event in events if type(event) is Datagram for row in self._rows(event)]

    def _rows(self, seen: Datagram) -> Iterator[Message]:
        on_link = seen.peer == CONTROLLER
        inbound = seen.sent == on_link
        try:
            parts = list(self._parts(bytes.fromhex(seen.hex), seen.site, inbound))
        except MalformedError as error:
            parts = [(MALFORMED, {}, str(error), None)]
        other = CONTROLLER if on_link else RADIOS
        for name, fields, summary, carrier in parts:
            if summary is None:
                summary = " ".join(f"{key}={value}" for key, value in fields.items())
            if not (on_link or inbound) and self._is_copy(seen, f"{name} {summary} {carrier}"):
                continue
            talkgroup, call = self._subject(seen.site, name, fields, carrier)
            yield Message(
                seen.t,
                *((seen.site, other) if seen.sent else (other, seen.site)),
                name,
                summary,
                seen.site,
                "link" if on_link else "air",
                "inbound" if inbound else "outbound",
                _radios(fields),
                talkgroup,
                call,
                carrier / 1e6 if carrier else None,
                bool(_ROUTINE.fullmatch(name)),
                fields,
            )

    def _is_copy(self, seen: Datagram, content: str) -> bool:
        """What goes on the air once is sent to every listener."""
        t, first_peers = self._last_sent.get(seen.site, (-1.0, {}))
        if abs(seen.t - t) > 1e-4:
            first_peers = {}
            self._last_sent[seen.site] = seen.t, first_peers
        return first_peers.setdefault(content, seen.peer) != seen.peer

    def _parts(self, datagram: bytes, site: str, inbound: bool) -> Iterator[_Part]:
        if read_envelope(datagram).plane in (Plane.UPLINK, Plane.DOWNLINK):
            records = read_records(datagram)
        else:
            header, records = _link_records(datagram)
            if header.purpose in _PURPOSES:
                yield _PURPOSES[header.purpose], {}, None, None
        for record in filter(None, records):
            carrier = getattr(record, "frequency", None)
            match record:
                case air.Outbound():
                    yield from ((*self._block(block, False), carrier) for block in tsbk.split(record.blocks))
                case air.Inbound() | site_link.Request() | site_link.Broadcast():
                    yield *self._block(record.block, inbound), carrier
                case air.OutboundPacket():
                    yield *self._block(record.packet, False, whole_packet=True), carrier
                case air.Voice():
                    yield *_voice(record), None, carrier
                case _:
                    self._learn(site, record)
                    plain = {key: v for key, v in record.fields().items() if not isinstance(v, bytes)}
                    yield _record_name(type(record)), plain, None, carrier

    def _block(
        self, data: bytes, inbound: bool, whole_packet: bool = False
    ) -> tuple[str, dict[str, Any], str]:
        try:
            block = ExplicitGrant.decode(data) if whole_packet else tsbk.decode(data, inbound)
        except MalformedError as error:
            return MALFORMED, {}, str(error)
        return block.name, block.fields(), self._describer.describe(block).partition(" ")[2]

    def _learn(self, site: str, record: Record) -> None:
        if isinstance(record, site_link.Assign) and (channel := self._channels.get((site, record.channel))):
            self._on_carrier[site, channel.downlink] = self._on_carrier[site, channel.uplink] = record

    def _subject(
        self, site: str, name: str, fields: dict[str, Any], carrier: int | None
    ) -> tuple[int | None, int | None]:
        """A message's talkgroup and call, as far as can be told."""
        talkgroup = next((fields[key] for key in _GROUP_FIELDS if fields.get(key)), None)
        if name in ("QUE_RSP", "DENY_RSP", "CAN_SRV_REQ") and fields["service_type"] == 0:
            talkgroup = fields["additional_info"] or None
        if "call" in fields:
            held = (a for (at, _), a in self._on_carrier.items() if at == site and a.call == fields["call"])
            return _group_of(next(held, None)), fields["call"]
        if "GRANT" in name or "GNT" in name:
            number = next(fields[key] for key in ("channel", "tx_channel", "channel_a") if key in fields)
            carrier = channel.downlink if (channel := self._channels.get((site, number))) else None
        elif not name.startswith(_ON_VOICE_CHANNEL):
            return talkgroup, None
        assigned = self._on_carrier.get((site, carrier or 0))
        # A site on its own assigns channels without telling the link.
        if assigned is None or talkgroup not in (None, _group_of(assigned)):
            return talkgroup, None
        return _group_of(assigned), assigned.call


def _group_of(assigned: site_link.Assign | None) -> int | None:
    groups = (site_link.CallKind.GROUP, site_link.CallKind.PATCH)
    return assigned.address if assigned and assigned.kind in groups else None


def _link_records(datagram: bytes) -> tuple[site_link.LinkHeader, list[Record | None]]:
    """A link with a key ends each datagram with a tag, which a reader has no need to check."""
    try:
        return unseal(datagram, b"")
    except MalformedError:
        return unseal(datagram[: -site_link.TAG_SIZE], b"")


def _voice(record: air.Voice) -> tuple[str, dict[str, Any]]:
    word = link_control.decode(record.link_control)
    if isinstance(word, link_control.CallTermination | link_control.Failsoft):
        return word.NAME, {}
    return _VOICE.get(record.phase, MALFORMED), word.fields() if word else {}


def _radios(fields: dict[str, Any]) -> list[int]:
    found = (fields[key] for key in _RADIO_FIELDS if 0 < fields.get(key, 0) <= MAX_RADIO)
    return list(dict.fromkeys(found))


def of_call(rows: Iterable[Message], radio: int, talkgroup: int) -> list[Message]:
    """The rows that tell the story of one radio's call."""
    wanted = (row for row in rows if not row.routine)
    return [row for row in wanted if radio in row.radios or (talkgroup and row.talkgroup == talkgroup)]


def caption(row: Message, plan: Plan) -> str:
    """Whom a message is about, by name, and what it decides."""
    entries = ((radio, plan.radios.get(radio)) for radio in row.radios)
    words = [str((entry and entry.alias) or radio) for radio, entry in entries]
    if row.talkgroup:
        group = plan.talkgroups.get(row.talkgroup)
        words.append(group.name if group else f"talkgroup {row.talkgroup}")
    words += re.findall(r"(?:channel|reason|response|function)=\S+ \((.*?)\)", row.summary)
    if row.frequency and row.name.startswith(_ON_VOICE_CHANNEL):
        words.append(f"{row.frequency} MHz")
    return ", ".join(words) if words else row.summary


def draw(rows: Sequence[Message], plan: Plan) -> str:
    """Radios at the left, the controller at the right, and between them each site that has a row."""
    if not rows:
        return "(no messages)"
    sites = {row.site for row in rows}
    columns = [RADIOS, *(site.name for site in plan.sites if site.name in sites), CONTROLLER]
    gap = max(len(row.name) for row in rows) + 7
    gap = gap if len(columns) <= 4 else 8  # with many sites, names stand beside the diagram
    rails = "|".ljust(gap) * (len(columns) - 1) + "|"
    lines = [f"{'t':>9}  " + "".join(f"{name:{gap}.{gap - 1}}" for name in columns).rstrip()]
    for row in rows:
        at_site = 1 + columns[1:].index(row.site)
        left, right = (0, at_site) if row.path == "air" else (at_site, len(columns) - 1)
        inside = len(columns) <= 4
        shaft = (f" {row.name} " if inside else "").center((right - left) * gap - 2, "-")
        arrow = f"{shaft}>" if row.direction == "inbound" else f"<{shaft}"
        words = caption(row, plan) if inside else f"{row.name}  {caption(row, plan)}"
        lines.append(
            f"{row.t:9.3f}  {rails[: left * gap + 1]}{arrow}{rails[right * gap :]}  {words}".rstrip()
        )
    return "\n".join(lines)
