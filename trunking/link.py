"""One session of a site link: records arrive once and in order, whatever the network does to datagrams."""

import hmac
from collections.abc import Callable

from protocol.datagram import ENVELOPE_SIZE, MAX_SIZE, Record, bundle, read_records
from protocol.layout import MalformedError
from protocol.site_link import TAG_SIZE, LinkHeader, Purpose
from trunking.node.core import Node

HEARTBEAT_AFTER = 2.0  # of silence from the controller
HEARTBEAT_RETRY = 0.2
LINK_TIMEOUT = 4.5
TICK = 0.15  # the longest that an acknowledgement waits for a record to ride with
RESEND_AFTER = 0.25
LONGEST_RESEND = 1.0
WINDOW = 192  # records in flight

RECORDS_START = ENVELOPE_SIZE + LinkHeader.LAYOUT.size
_ROOM = MAX_SIZE - RECORDS_START - TAG_SIZE
_DATA = int(Purpose.DATA)
_HEARTBEAT = int(Purpose.HEARTBEAT)


def _tag(key: bytes, signed: bytes) -> bytes:
    return hmac.digest(key, signed, "sha256")[:TAG_SIZE]


def seal(envelope: bytes, header: LinkHeader, key: bytes, records: bytes = b"") -> bytes:
    datagram = envelope + LinkHeader.LAYOUT.pack(header) + records
    return datagram + _tag(key, datagram) if key else datagram


def unseal(datagram: bytes, key: bytes) -> tuple[LinkHeader, list[Record | None]]:
    if key:
        datagram, tag = datagram[:-TAG_SIZE], datagram[-TAG_SIZE:]
        if not hmac.compare_digest(tag, _tag(key, datagram)):
            raise MalformedError("the link key is wrong")
    return LinkHeader.LAYOUT.unpack(datagram[ENVELOPE_SIZE:RECORDS_START]), read_records(
        datagram, RECORDS_START
    )


class Session:
    """Go-back-N. Records that are sent at one moment share a datagram."""

    def __init__(
        self, node: Node, envelope: bytes, nonces: tuple[int, int], transmit: Callable[[bytes], None]
    ) -> None:
        self.node = node
        self.nonces = nonces
        self.last_heard = node.now
        self._envelope = envelope
        self._transmit = transmit
        self._pending: list[bytes] = []  # those in flight, then those that the window holds back
        self._in_flight = 0
        self._acknowledged = 0
        self._received = 0
        self._owed = 0  # records received since we last said how many
        self._resend_at = self._last_progress = 0.0
        self._patience = RESEND_AFTER
        self._flushing = self._ticking = self._answer_now = self._closed = False

    @property
    def backlog(self) -> int:
        return len(self._pending) - self._in_flight

    def is_dead(self) -> bool:
        """The peer is silent, or takes nothing that we send, or the counts are near their 32 bits."""
        silent = self.node.now - self.last_heard > LINK_TIMEOUT
        deaf = self._in_flight > 0 and self.node.now - self._last_progress > 2 * LINK_TIMEOUT
        return silent or deaf or self._acknowledged > 1 << 31

    def close(self) -> None:
        self._closed = True

    def send(self, record: Record) -> None:
        self._pending.append(record.encode())
        if not self._flushing:
            self._flush_soon()

    def send_first(self, record: Record) -> None:
        """Ahead of the backlog."""
        self._pending.insert(self._in_flight, record.encode())
        self._flush_soon()

    def heartbeat(self) -> None:
        self._datagram(_HEARTBEAT, self._acknowledged + self._in_flight, b"")

    def accept(self, header: LinkHeader, records: list[Record | None]) -> list[Record | None]:
        """Take in a datagram of this session, and return its records that are new."""
        now = self.last_heard = self.node.now
        done = header.received - self._acknowledged
        if 0 < done <= self._in_flight:
            del self._pending[:done]
            self._acknowledged += done
            self._in_flight -= done
            self._patience = RESEND_AFTER
            self._resend_at, self._last_progress = now + RESEND_AFTER, now
            if len(self._pending) > self._in_flight:
                self._flush_soon()
        seen = self._received - header.sent
        fresh = records if seen == 0 else records[seen:] if seen > 0 else []
        self._received += len(fresh)
        self._owed += len(fresh)
        if header.purpose == _HEARTBEAT or len(fresh) < len(records) or self._owed > WINDOW // 4:
            self._answer_now = True
            self._flush_soon()
        elif fresh and not self._ticking:
            self._tick_soon()
        return fresh

    def flush(self) -> None:
        self._flushing = False
        if self._closed:
            return
        first, last = self._in_flight, min(len(self._pending), WINDOW)
        if last > first:
            if not first:
                self._resend_at, self._last_progress = self.node.now + self._patience, self.node.now
            self._in_flight = last
            self._send_run(first, last)
            if not self._ticking:
                self._tick_soon()
        elif self._answer_now:
            self._datagram(_DATA, self._acknowledged + first, b"")

    def _flush_soon(self) -> None:
        if not self._flushing:
            self._flushing = True
            self.node.unflushed.append(self)

    def _tick_soon(self) -> None:
        self._ticking = True
        self.node.after(TICK, self._tick)

    def _tick(self) -> None:
        self._ticking = False
        if self._closed:
            return
        if self._in_flight and self.node.now >= self._resend_at:
            self.node.counters["link_resends"] += 1
            self._resend_at = self.node.now + self._patience
            self._patience = min(LONGEST_RESEND, self._patience * 1.5)
            self._send_run(0, self._in_flight)
        elif self._owed:
            self._datagram(_DATA, self._acknowledged + self._in_flight, b"")
        if self._in_flight:
            self._tick_soon()

    def _send_run(self, first: int, last: int) -> None:
        sent, records = self._acknowledged + first, self._pending[first:last]
        joined = b"".join(records)
        if len(joined) <= _ROOM:
            self._datagram(_DATA, sent, joined)
            return
        for run in bundle(records, _ROOM):
            self._datagram(_DATA, sent, b"".join(run))
            sent += len(run)

    def _datagram(self, purpose: int, sent: int, records: bytes) -> None:
        self._owed = 0
        self._answer_now = False
        header = LinkHeader(purpose, *self.nonces, sent, self._received)
        self._transmit(seal(self._envelope, header, self.node.boot.link_key, records))
