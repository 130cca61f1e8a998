"""One session of a site link: records arrive once and in order, whatever the network does to datagrams."""

import hmac
from collections.abc import Callable

from protocol.datagram import ENVELOPE_SIZE, MAX_SIZE, Record, bundle, read_records
from protocol.layout import MalformedError
from protocol.site_link import TAG_SIZE, LinkHeader, Purpose
from trunking.node.core import Node
from trunking.node.timers import NO_TIMER, TICK

HEARTBEAT_AFTER = 3.0  # of silence from the controller
HEARTBEAT_RETRY = 0.15
LINK_TIMEOUT = 4.5
ACK_DELAY = 0.15  # the longest that an acknowledgement waits for a record to ride with
RESEND_AFTER = 0.25
LONGEST_RESEND = 1.0
WINDOW = 192  # records in flight

RECORDS_START = ENVELOPE_SIZE + LinkHeader.LAYOUT.size
_ROOM = MAX_SIZE - RECORDS_START - TAG_SIZE
assert LinkHeader.LAYOUT.words
_write_header, _read_header = LinkHeader.LAYOUT.words.pack, LinkHeader.LAYOUT.words.unpack_from
_MOST_OWED = WINDOW // 4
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
    if (size := len(datagram)) < RECORDS_START:
        raise MalformedError("the link header is cut short")
    header = LinkHeader(*_read_header(datagram, ENVELOPE_SIZE))
    return header, read_records(datagram, RECORDS_START) if size > RECORDS_START else []


class Session:
    """Go-back-N. Records that are sent at one moment share a datagram."""

    __slots__ = (
        "_acknowledge",
        "_answer_by",
        "_answer_now",
        "_closed",
        "_envelope",
        "_flushing",
        "_in_flight",
        "_key",
        "_pending",
        "_received",
        "_resend",
        "_transmit",
        "acknowledged",
        "last_heard",
        "node",
        "nonces",
        "stuck",
    )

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
        self.acknowledged = 0
        self._received = 0
        self._answer_by = _MOST_OWED  # the count of records received that cannot wait to be told
        self._resend = self._acknowledge = NO_TIMER
        self._flushing = self._answer_now = self._closed = False
        self._key = node.boot.link_key
        self.stuck = False  # the peer takes nothing that we send, or the counts are near their 32 bits

    @property
    def offered(self) -> int:
        """What `acknowledged` will be once the peer has every record so far."""
        return self.acknowledged + len(self._pending)

    @property
    def backlog(self) -> int:
        return len(self._pending) - self._in_flight

    def close(self) -> None:
        self._closed = True
        self._resend.cancel()
        self._acknowledge.cancel()

    def send(self, record: Record) -> None:
        self._pending.append(record.encode())
        if not self._flushing:
            self._flushing = True
            self.node.unflushed.append(self)

    def send_first(self, record: Record) -> None:
        """Ahead of the backlog."""
        self._pending.insert(self._in_flight, record.encode())
        self._flush_soon()

    def heartbeat(self) -> None:
        self._datagram(_HEARTBEAT, self._in_flight)

    def accept(self, header: LinkHeader, records: list[Record | None]) -> list[Record | None]:
        """Take in a datagram of this session, and return its records that are new."""
        self.last_heard = self.node.now
        if 0 < (done := header.received - self.acknowledged) <= self._in_flight:
            self._progress(done)
        if header.purpose == _HEARTBEAT:
            self._answer_soon()
        if not records:
            return records
        if seen := self._received - header.sent:  # a repeat, or a gap
            records = records[seen:] if seen > 0 else []
            self._answer_soon()
        self._received += len(records)
        if self._acknowledge is NO_TIMER:
            self._acknowledge = self.node.after_about(ACK_DELAY - TICK, self._say_received)
        if self._received > self._answer_by:
            self._answer_soon()
        return records

    def _answer_soon(self) -> None:
        self._answer_now = True
        self._flush_soon()

    def _progress(self, done: int) -> None:
        del self._pending[:done]
        self.acknowledged += done
        self._in_flight -= done
        self._resend.cancel()
        if self._pending:
            if self._in_flight:
                self._resend = self.node.after_about(RESEND_AFTER, self._send_again)
            if self.backlog:
                self._flush_soon()
        if self.acknowledged >> 31:
            self.stuck = True

    def flush(self) -> None:
        self._flushing = False
        if self._closed:
            return
        first, last = self._in_flight, len(self._pending)
        if last > WINDOW:
            last = WINDOW
        if last > first:
            if not first:
                self._resend = self.node.after_about(RESEND_AFTER, self._send_again)
            self._in_flight = last
            if last == first + 1:
                self._datagram(_DATA, first, self._pending[first])
            else:
                self._send_run(first, last)
        elif self._answer_now:
            self._say_received()

    def _flush_soon(self) -> None:
        if not self._flushing:
            self._flushing = True
            self.node.unflushed.append(self)

    def _say_received(self) -> None:
        self._datagram(_DATA, self._in_flight)

    def _send_again(self, wait: float = RESEND_AFTER, waited: float = 0.0) -> None:
        self.node.counters["link_resends"] += 1
        self.stuck |= waited + RESEND_AFTER > 2 * LINK_TIMEOUT
        longer = min(LONGEST_RESEND, wait * 1.5)
        self._resend = self.node.after(wait, self._send_again, longer, waited + wait)
        self._send_run(0, self._in_flight)

    def _send_run(self, first: int, last: int) -> None:
        records = self._pending[first:last]
        joined = b"".join(records)
        if len(joined) <= _ROOM:
            self._datagram(_DATA, first, joined)
            return
        for run in bundle(records, _ROOM):
            self._datagram(_DATA, first, b"".join(run))
            first += len(run)

    def _datagram(self, purpose: int, first: int, records: bytes = b"") -> None:
        """`first` counts from the oldest record that is not acknowledged."""
        if self._acknowledge is not NO_TIMER:
            self._acknowledge.cancel()
            self._acknowledge, self._answer_by = NO_TIMER, self._received + _MOST_OWED
        self._answer_now = False
        # As `seal` does, without making a header for every datagram.
        site, controller = self.nonces
        header = _write_header(purpose, site, controller, self.acknowledged + first, self._received)
        datagram = self._envelope + header + records
        self._transmit(datagram + _tag(self._key, datagram) if self._key else datagram)
