"""The zone controller's core."""

from collections.abc import Iterator
from typing import Any

from trunking.actions.faults import FailController, RestoreController
from trunking.calls.directory import Directory
from trunking.calls.snapshot import snapshot
from trunking.errors import BadInput
from trunking.events.sites import ControllerState
from trunking.fleetmap import model
from trunking.fleetmap.plan import Plan
from trunking.node.core import CONTROLLER, Address, Boot, Gauge, Node
from zonectl.access import TemporaryAccess
from zonectl.consoles import Consoles
from zonectl.zone import Zone


class Controller(Node):
    """What it holds here counts as stored, and outlives a failure. What `zone` holds does not."""

    def __init__(self, plan: Plan, boot: Boot) -> None:
        super().__init__(CONTROLLER, boot)
        self.plan = plan
        self.directory = Directory(plan)
        self.zone: Zone | None = None
        self.access = TemporaryAccess(self)
        self.consoles = Consoles(self)
        self.on(FailController, self._fail)
        self.on(RestoreController, lambda _: self.on_start())

    def on_start(self) -> None:
        if self.zone is None:
            self.zone = Zone(self, self.directory)
            self.zone.processor.on_grant = self.consoles.on_grant
            self.emit(ControllerState(self.now, True))

    def _fail(self, action: FailController) -> None:
        if self.zone:
            self.emit(ControllerState(self.now, False))
            self.zone.close()
            self.zone = None

    def on_datagram(self, datagram: bytes, peer: Address) -> None:
        if self.zone:
            self.zone.links.receive(datagram, peer)

    def running(self) -> Zone:
        if self.zone is None:
            raise BadInput("the zone controller is down")
        return self.zone

    def talkgroup(self, ref: int | str) -> model.Talkgroup:
        entry = self.directory.talkgroup(self.plan.names.talkgroup(ref))
        if entry is None:
            raise BadInput(f"there is no talkgroup '{ref}'")
        return entry

    def state(self, detail: bool = False) -> dict[str, Any]:
        if self.zone is None:
            return {"up": False, "linked": [], "registered": 0, "queued": 0, "calls": [], "queue": []}
        linked = [site.name for site in self.plan.sites if site in self.zone.control]
        return {"up": True, "linked": linked, **snapshot(self.zone.processor, detail)}

    def gauges(self) -> Iterator[Gauge]:
        yield "controller_up", {}, self.zone is not None
        if self.zone:
            processor = self.zone.processor
            yield "radios_registered", {}, len(processor.mobility.units)
            yield "calls_active", {}, len(processor.calls.active)
            yield "queue_depth", {}, len(processor.requests.queued)
            yield "sites_linked", {}, len(self.zone.control)
