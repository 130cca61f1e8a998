"""The controller's end of the site links."""

from collections.abc import Callable
from dataclasses import dataclass

from protocol.datagram import ENVELOPE_SIZE, Plane, Record, envelope
from protocol.layout import MalformedError
from protocol.site_link import LinkHeader, Purpose
from trunking.fleetmap.plan import Site
from trunking.link import LINK_TIMEOUT, Session, seal, unseal
from trunking.node.core import Address, Node

WATCH_PERIOD = 0.4
_CARRIES_RECORDS = (int(Purpose.DATA), int(Purpose.HEARTBEAT))


@dataclass(slots=True)
class Link:
    site: Site
    envelope: bytes
    session: Session | None = None
    peer: Address = None
    offer: tuple[int, int] | None = None  # the nonces of our latest welcome


class Links:
    def __init__(
        self,
        node: Node,
        sites: list[Site],
        on_up: Callable[[Site, Session], None],
        on_down: Callable[[Site], None],
        on_records: Callable[[Site, list[Record | None]], None],
    ) -> None:
        self.node = node
        self._key = node.boot.link_key
        self._on_up, self._on_down, self._on_records = on_up, on_down, on_records
        self._links = {
            envelope(Plane.TO_CONTROLLER, site.rfss, site.id): Link(
                site, envelope(Plane.TO_SITE, site.rfss, site.id)
            )
            for site in sites
        }
        self._watch = node.after(WATCH_PERIOD, self._drop_silent)

    def close(self) -> None:
        self._watch.cancel()
        for link in self._links.values():
            if link.session:
                link.session.close()

    def receive(self, datagram: bytes, peer: Address) -> None:
        link = self._links.get(datagram[:ENVELOPE_SIZE])
        if link is None:
            raise MalformedError("not from a site of this system")
        header, records = unseal(datagram, self._key)
        nonces, session = (header.site_nonce, header.controller_nonce), link.session
        if session and peer != link.peer:
            # While a site is being heard at one address, no other can take its place.
            self.node.counters["refused"] += 1
        elif header.purpose in _CARRIES_RECORDS:
            if nonces == link.offer:
                session = self._open(link, nonces, peer)
            if session and nonces == session.nonces:
                if fresh := session.accept(header, records):
                    self._on_records(link.site, fresh)
            else:
                self._answer(link, peer, Purpose.RESET, nonces)
        elif header.purpose == Purpose.HELLO:
            # A hello may be an old one, so it ends nothing until the site takes up the offer.
            if link.offer is None or link.offer[0] != header.site_nonce:
                link.offer = (header.site_nonce, self.node.nonces.getrandbits(32))
            self._answer(link, peer, Purpose.WELCOME, link.offer)
        else:
            raise MalformedError("not a message that a site sends")

    def _answer(self, link: Link, peer: Address, purpose: Purpose, nonces: tuple[int, int]) -> None:
        self.node.send(peer, seal(link.envelope, LinkHeader(purpose, *nonces), self._key))

    def _open(self, link: Link, nonces: tuple[int, int], peer: Address) -> Session:
        self._drop(link)
        outbox = self.node.outbox
        link.peer, link.offer = peer, None
        link.session = Session(
            self.node, link.envelope, nonces, lambda datagram: outbox.append((peer, datagram))
        )
        self._on_up(link.site, link.session)
        return link.session

    def _drop(self, link: Link) -> None:
        if link.session:
            link.session.close()
            link.session = None
            self._on_down(link.site)

    def _drop_silent(self) -> None:
        oldest, cutoff = self.node.now, self.node.now - LINK_TIMEOUT
        for link in self._links.values():
            if (session := link.session) is None:
                continue
            if session.last_heard < cutoff or session.stuck:
                # A site that still hears us would otherwise not notice until we had been silent as long.
                self._answer(link, link.peer, Purpose.RESET, session.nonces)
                self._drop(link)
            elif session.last_heard < oldest:
                oldest = session.last_heard
        self._watch = self.node.after_about(max(WATCH_PERIOD, oldest - cutoff), self._drop_silent)
