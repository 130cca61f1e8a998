"""The site's end of its link to the controller."""

from collections.abc import Callable

from protocol.datagram import ENVELOPE_SIZE, Plane, Record, envelope
from protocol.layout import MalformedError
from protocol.site_link import LinkHeader, Purpose
from trunking.fleetmap.plan import Site
from trunking.link import HEARTBEAT_AFTER, HEARTBEAT_RETRY, LINK_TIMEOUT, Session, seal, unseal
from trunking.node.core import Node
from trunking.node.timers import NO_TIMER, TICK

HELLO_PERIOD = 0.5
_WELCOME, _RESET = int(Purpose.WELCOME), int(Purpose.RESET)  # an enum's members are slow to reach


class ControllerLink:
    __slots__ = (
        "_asking",
        "_nonce",
        "_on_change",
        "_on_record",
        "_ours",
        "_theirs",
        "_timer",
        "_transmit",
        "node",
        "session",
    )

    def __init__(
        self,
        node: Node,
        site: Site,
        transmit: Callable[[bytes], None],
        on_change: Callable[[], None],
        on_record: Callable[[Record | None], None],
    ) -> None:
        self.node = node
        self.session: Session | None = None
        self._ours = envelope(Plane.TO_CONTROLLER, site.rfss, site.id)
        self._theirs = envelope(Plane.TO_SITE, site.rfss, site.id)
        self._transmit, self._on_change, self._on_record = transmit, on_change, on_record
        self._nonce: int | None = None
        self._timer = NO_TIMER
        self._asking = False

    def close(self) -> None:
        self._timer.cancel()
        if self.session:
            self.session.close()
        self.session = self._nonce = None

    def connect(self) -> None:
        """Drop any session, and seek a new one."""
        self.close()
        self._nonce = self.node.nonces.getrandbits(32)
        self._hello(self._nonce)

    def _hello(self, nonce: int) -> None:
        self._transmit(seal(self._ours, LinkHeader(Purpose.HELLO, nonce, 0), self.node.boot.link_key))
        self._timer = self.node.after(HELLO_PERIOD, self._hello, nonce)

    def receive(self, datagram: bytes) -> None:
        if datagram[:ENVELOPE_SIZE] != self._theirs:
            raise MalformedError("not for this site's link")
        header, records = unseal(datagram, self.node.boot.link_key)
        nonces, session = (header.site_nonce, header.controller_nonce), self.session
        if session is None:
            if header.purpose == _WELCOME and header.site_nonce == self._nonce:
                self._timer.cancel()
                self.session = Session(self.node, self._ours, nonces, self._transmit)
                self._timer = self.node.after(HEARTBEAT_AFTER, self._watch, self.session)
                self._on_change()
        elif nonces != session.nonces or header.purpose == _WELCOME:
            return
        elif header.purpose == _RESET:
            self._lost()
        else:
            if self._asking and not session.stuck:
                self._asking = False
                self._timer.cancel()
                self._timer = self.node.after_about(HEARTBEAT_AFTER - TICK, self._watch, session)
            for record in session.accept(header, records):
                self._on_record(record)

    def _watch(self, session: Session) -> None:
        silence = self.node.now - session.last_heard
        if silence > LINK_TIMEOUT or session.stuck:
            self._lost()
        elif silence > HEARTBEAT_AFTER - 2 * TICK:
            session.heartbeat()
            self._asking = True
            self._timer = self.node.after_about(HEARTBEAT_RETRY - TICK, self._watch, session)
        else:
            self._timer = self.node.after_about(HEARTBEAT_AFTER - TICK - silence, self._watch, session)

    def _lost(self) -> None:
        self.connect()
        self._on_change()
