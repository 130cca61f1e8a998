"""The `datagram` events of tapped sites, as one row of a ladder diagram for each message."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from protocol import site_link
from protocol.contents import Part, contents
from protocol.layout import MalformedError
from protocol.values import MAX_RADIO
from trunking.actions.messages import RADIO_FIELD_NAMES
from trunking.events.base import Event
from trunking.events.sites import Datagram
from trunking.fleetmap.plan import Plan
from trunking.node.core import CONTROLLER
from zonelab.decoding.describe import Describer

RADIOS = "radios"
MALFORMED = "MALFORMED"
RELAYS = ("REQUEST", "BROADCAST")  # a row has the name of the TSBK that one of these carries

_ROUTINE = re.compile(
    r"IDEN_UP.*|.*_BCST|SCCB.*|.*_GRANT_UPDT.*|TIME_DATE_ANN|LC_MOT_FAILSOFT|MOT_GRG_ADD_CMD"
    r"|VOICE_CONTINUE|AUDIO|BEACON|LISTEN|CHALLENGE|HEARTBEAT|LINK_ACK|NEIGHBOUR"
)
_ON_VOICE_CHANNEL = ("VOICE", "LC_CALL_TERM", "PACKET_DATA")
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


class _Call(NamedTuple):
    talkgroup: int | None
    call: int | None


class Ladder:
    """Give it events in order of time: it learns from the link which call is on which channel."""

    def __init__(self, plan: Plan) -> None:
        self._describer = Describer()
        self._describer.plan.bands.update(plan.bands.bands)
        self._channels = {(site.name, c.number): c for site in plan.sites for c in site.channels}
        self._on_carrier: dict[tuple[str, int], _Call] = {}
        self._on_link: dict[tuple[str, int], _Call] = {}
        self._last_sent: dict[str, tuple[float, dict[str, str]]] = {}

    def rows(self, events: Iterable[Event]) -> list[Message]:
        """Events other than `datagram` are passed over."""
        return [row for event in events if type(event) is Datagram for row in self._rows(event)]

    def _rows(self, seen: Datagram) -> Iterator[Message]:
        on_link = seen.peer == CONTROLLER
        inbound = seen.sent == on_link
        try:
            parts = contents(bytes.fromhex(seen.hex)).parts
        except MalformedError as error:
            parts = [Part(MALFORMED, {}, 0, 0, 0, problem=str(error))]
        other = CONTROLLER if on_link else RADIOS
        for part in parts:
            name, carrier = (
                part.block.name if part.block and part.name in RELAYS else part.name,
                part.frequency,
            )
            fields = {key: value for key, value in part.fields.items() if not isinstance(value, bytes)}
            if part.block:
                summary = self._describer.describe(part.block).partition(" ")[2]
            else:
                summary = part.problem or " ".join(f"{key}={value}" for key, value in fields.items())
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

    def _learn(self, site: str, assign: dict[str, Any]) -> None:
        if channel := self._channels.get((site, assign["channel"])):
            for_group = assign["kind"] in (site_link.CallKind.GROUP, site_link.CallKind.PATCH)
            call = _Call(assign["address"] if for_group else None, assign["call"])
            if before := self._on_carrier.get((site, channel.downlink)):
                self._on_link.pop((site, before.call or 0), None)
            self._on_carrier[site, channel.downlink] = self._on_carrier[site, channel.uplink] = call
            self._on_link[site, assign["call"]] = call

    def _subject(
        self, site: str, name: str, fields: dict[str, Any], carrier: int | None
    ) -> tuple[int | None, int | None]:
        """A message's talkgroup and call, as far as can be told."""
        talkgroup = next((fields[key] for key in _GROUP_FIELDS if fields.get(key)), None)
        if name in ("QUE_RSP", "DENY_RSP", "CAN_SRV_REQ") and fields["service_type"] == 0:
            talkgroup = fields["additional_info"] or None
        if name == "ASSIGN":
            self._learn(site, fields)
        if "call" in fields:
            return self._on_link.get((site, fields["call"]), (None, fields["call"]))
        if "GRANT" in name or "GNT" in name:
            number = next(fields[key] for key in ("channel", "tx_channel", "channel_a") if key in fields)
            carrier = channel.downlink if (channel := self._channels.get((site, number))) else None
        elif not name.startswith(_ON_VOICE_CHANNEL):
            return talkgroup, None
        assigned = self._on_carrier.get((site, carrier or 0))
        # A site on its own assigns channels without telling the link.
        return assigned if assigned and talkgroup in (None, assigned.talkgroup) else (talkgroup, None)


def _radios(fields: dict[str, Any]) -> list[int]:
    found = (fields[key] for key in RADIO_FIELD_NAMES if 0 < fields.get(key, 0) <= MAX_RADIO)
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
    return ", ".join(words) if words or "nonce" in row.summary else row.summary
