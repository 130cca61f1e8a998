"""Where datagrams enter and leave a site: the paths that can spoil them, and the tap that shows them."""

from typing import Any

from protocol.layout import MalformedError
from sitesim.message_faults import MessageFaults
from sitesim.paths import Deliver, Path
from trunking.actions.faults import Tap
from trunking.errors import BadInput
from trunking.events.sites import Datagram
from trunking.node.core import CONTROLLER, Address, Node

# A site speaks before anyone can tap it, so it keeps its first datagrams for a capture to begin with.
MOST_KEPT = 1000
KEPT_FOR = 30.0
MOST_TAPS = 256


class Ports:
    __slots__ = (
        "_first",
        "_keeping",
        "_name",
        "_on_datagram",
        "_taps",
        "_watched",
        "clear",
        "from_controller",
        "from_radios",
        "messages",
        "node",
        "paths",
        "to_controller",
        "to_radios",
    )

    def __init__(self, node: Node, name: str, on_datagram: Deliver) -> None:
        self.node = node
        self.clear = False  # nothing is watched or spoiled, so datagrams may bypass the paths
        self.messages = MessageFaults(node, name, self.review)
        self._taps: set[str] = set()
        self._name = name
        self._on_datagram = on_datagram
        self._first: list[tuple[float, bytes, Address, bool]] = []
        self._keeping = self._watched = True
        self.to_radios = Path(node, "downlink", self._send, self.messages)
        self.to_controller = Path(node, "to controller", self._send, self.messages)
        self.from_radios = Path(node, "uplink", self._arrive, self.messages)
        self.from_controller = Path(node, "from controller", self._arrive, self.messages)
        self.paths = {
            ("air", "inbound"): self.from_radios,
            ("air", "outbound"): self.to_radios,
            ("link", "inbound"): self.to_controller,
            ("link", "outbound"): self.from_controller,
        }

    def receive(self, datagram: bytes, peer: Address) -> None:
        (self.from_controller if peer == CONTROLLER else self.from_radios).carry(datagram, peer)

    def round_trip(self) -> float:
        """The most that `impair` delays a datagram to the controller and its answer."""
        faults = self.to_controller.fault, self.from_controller.fault
        return sum(fault.delay + fault.jitter for fault in faults if fault)

    def tap(self, action: Tap) -> list[dict[str, Any]] | None:
        if action.on and len(self._taps | {action.name}) > MOST_TAPS:
            raise BadInput(f"{self._name} already has {MOST_TAPS} taps")
        (self._taps.add if action.on else self._taps.discard)(action.name)
        self.review()
        return [self._event(*seen).as_dict() for seen in self._first] if action.earlier else None

    def review(self) -> None:
        """Call it after any change to a path."""
        self._watched = self._keeping or bool(self._taps)
        spoiled = self.messages.rules or any(path.cut or path.fault for path in self.paths.values())
        self.clear = not (self._watched or spoiled)

    def _send(self, datagram: bytes, peer: Address) -> None:
        if self._watched:
            self._show(datagram, peer, True)
        self.node.outbox.append((peer, datagram))

    def _arrive(self, datagram: bytes, peer: Address) -> None:
        if self._watched:
            self._show(datagram, peer, False)
        try:
            self._on_datagram(datagram, peer)
        except MalformedError:  # caught here too, because a delayed datagram arrives from a timer
            self.node.counters["malformed"] += 1

    def _show(self, datagram: bytes, peer: Address, sent: bool) -> None:
        now = self.node.now
        if self._taps:
            self.node.emit(self._event(now, datagram, peer, sent))
        if self._keeping:
            if not self._first:
                self.node.after(KEPT_FOR, self._forget)
            self._first.append((now, datagram, peer, sent))
            if len(self._first) == MOST_KEPT:
                self._keeping = False
                self.review()

    def _forget(self) -> None:
        self._first, self._keeping = [], False
        self.review()

    def _event(self, t: float, datagram: bytes, peer: Address, sent: bool) -> Datagram:
        name = f"{peer[0]}:{peer[1]}" if isinstance(peer, tuple) else str(peer)
        return Datagram(int(t * 1e6 + 0.5) / 1e6, self._name, name, sent, datagram.hex())
