"""Where datagrams enter and leave a site: the paths that can spoil them, and the tap that shows them."""

from protocol.layout import MalformedError
from sitesim.paths import Deliver, Path
from trunking.events.sites import Datagram
from trunking.node.core import CONTROLLER, Address, Node


class Ports:
    def __init__(self, node: Node, name: str, on_datagram: Deliver) -> None:
        self.node = node
        self.tapped = False
        self._name = name
        self._on_datagram = on_datagram
        self.to_radios = Path(node, "downlink", self._send)
        self.to_controller = Path(node, "to controller", self._send)
        self.from_radios = Path(node, "uplink", self._arrive)
        self.from_controller = Path(node, "from controller", self._arrive)
        self.paths = {
            ("air", "inbound"): self.from_radios,
            ("air", "outbound"): self.to_radios,
            ("link", "inbound"): self.to_controller,
            ("link", "outbound"): self.from_controller,
        }

    def _send(self, datagram: bytes, peer: Address) -> None:
        if self.tapped:
            self._show(datagram, peer, True)
        self.node.outbox.append((peer, datagram))

    def _arrive(self, datagram: bytes, peer: Address) -> None:
        if self.tapped:
            self._show(datagram, peer, False)
        try:
            self._on_datagram(datagram, peer)
        except MalformedError:  # caught here too, because a delayed datagram arrives from a timer
            self.node.counters["malformed"] += 1

    def _show(self, datagram: bytes, peer: Address, sent: bool) -> None:
        name = f"{peer[0]}:{peer[1]}" if isinstance(peer, tuple) else str(peer)
        self.node.emit(Datagram(self.node.now, self._name, name, sent, datagram.hex()))

    def receive(self, datagram: bytes, peer: Address) -> None:
        (self.from_controller if peer == CONTROLLER else self.from_radios).carry(datagram, peer)
