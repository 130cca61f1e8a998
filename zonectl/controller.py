"""The zone controller's core."""

from collections import deque
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from trunking.actions.administration import GetAudit, GetFleetmap
from trunking.actions.faults import FailController, RestoreController
from trunking.calls.directory import Directory
from trunking.calls.snapshot import snapshot
from trunking.calls.state import Unit
from trunking.errors import BadInput
from trunking.events.administration import Audited
from trunking.events.sites import ControllerState
from trunking.fleetmap import model
from trunking.fleetmap.checks import References
from trunking.fleetmap.plan import Plan
from trunking.node.core import CONTROLLER, Address, Boot, Gauge
from zonectl.administration.access import TemporaryAccess
from zonectl.administration.agencies import Agencies
from zonectl.administration.merge import merged_fleetmap
from zonectl.administration.orders import Orders
from zonectl.administration.provisioning import Radios, Talkgroups
from zonectl.dispatch.alarms import Alarms
from zonectl.dispatch.alerts import Alerts
from zonectl.dispatch.consoles import Consoles
from zonectl.dispatch.patches import Patches
from zonectl.dispatch.recorders import PrimaryRecorders
from zonectl.stored import Row, Stored
from zonectl.watched import WatchedNode
from zonectl.zone import Zone

AUDIT_KEPT = 1000


class Controller(WatchedNode):
    """What it holds here counts as stored, and outlives a failure. What `zone` holds does not."""

    def __init__(self, plan: Plan, boot: Boot) -> None:
        super().__init__(CONTROLLER, boot)
        self.plan = plan
        self.directory = Directory(plan)
        self.stored = Stored()
        self.audit: deque[Audited] = deque(maxlen=AUDIT_KEPT)
        self.records: dict[str, Any] | None = None  # the file's state, kept up by whatever writes it
        self.zone: Zone | None = None

        self.radios = Radios(self)
        self.talkgroups = Talkgroups(self)
        self.agencies = Agencies(self)
        self.access = TemporaryAccess(self)
        self.orders = Orders(self)
        self.consoles = Consoles(self)
        self.patches = Patches(self)
        self.alarms = Alarms(self)
        self.alerts = Alerts(self)
        PrimaryRecorders(self)

        self.watch(Audited, self.audit.append)
        self.on(GetAudit, lambda action: [entry.as_dict() for entry in list(self.audit)[-action.last :]])
        self.on(GetFleetmap, lambda _: self.merged_fleetmap())
        self.on(FailController, self._fail)
        self.on(RestoreController, lambda _: self.on_start())

    def restore(self, rows: list[Row]) -> list[str]:
        """Take up what an earlier run stored. Says what no longer fits the fleetmap."""
        self.stored.load(rows)
        warnings = [*self.talkgroups.restore(), *self.radios.restore()]
        warnings += [*self.access.restore(), *self.patches.restore()]
        self.agencies.restore()
        self.orders.restore()
        return warnings

    def on_start(self) -> None:
        if self.zone is None:
            self.zone = zone = Zone(self, self.directory)
            zone.processor.on_register = self._on_register
            for part in (self.consoles, self.patches, self.alerts, self.orders):
                part.attach(zone)
            self.emit(ControllerState(self.now, True))

    def _fail(self, action: FailController) -> None:
        if self.zone:
            self.emit(ControllerState(self.now, False))
            self.zone.close()
            self.zone = None
            self.alarms.clear()

    def _on_register(self, unit: Unit) -> None:
        self.orders.on_register(unit)
        self.alarms.on_register(unit)

    def on_datagram(self, datagram: bytes, peer: Address) -> None:
        if self.zone:
            self.zone.links.receive(datagram, peer)

    # What its parts look up.

    def running(self) -> Zone:
        if self.zone is None:
            raise BadInput("the zone controller is down")
        return self.zone

    @cached_property
    def references(self) -> References:
        return References(self.plan.fleetmap, self.plan.names)

    def talkgroup(self, ref: int | str) -> model.Talkgroup:
        entry = self.directory.talkgroup(self.plan.names.talkgroup(ref))
        if entry is None:
            raise BadInput(f"there is no talkgroup '{ref}'")
        return entry

    def radio_id(self, ref: int | str) -> int:
        number = self.plan.names.radio(ref)
        if self.directory.radio(number) is None:
            raise BadInput(f"there is no radio '{ref}'")
        return number

    def alias(self, radio: int) -> str | None:
        entry = self.directory.radio(radio)
        return entry.alias if entry else None

    def unit(self, radio: int) -> Unit | None:
        return self.zone.processor.mobility.units.get(radio) if self.zone else None

    # What it shows.

    def merged_fleetmap(self) -> dict[str, Any]:
        return merged_fleetmap(self.directory, self.agencies.suspended())

    def state(self, detail: bool = False) -> dict[str, Any]:
        kept = {
            "patches": self.patches.describe(),
            "emergencies": self.alarms.describe(),
            "access": self.access.describe(),
            "suspended": self.agencies.suspended(),
            **self.orders.describe(),
            "records": self.records,
        }
        if self.zone is None:
            return {"up": False, "linked": [], "registered": 0, "queued": 0, "calls": [], "queue": [], **kept}
        sites = self.zone.processor.sites
        return {
            "up": True,
            "linked": [site.name for site in self.plan.sites if site in self.zone.control],
            "channels": {s.name: {"working": len(s.working), "free": len(s.free)} for s in sites.values()},
            **snapshot(self.zone.processor, detail),
            **kept,
        }

    def gauges(self) -> Iterator[Gauge]:
        yield "controller_up", {}, self.zone is not None
        if self.zone:
            processor = self.zone.processor
            yield "radios_registered", {}, len(processor.mobility.units)
            yield "calls_active", {}, len(processor.calls.active)
            yield "queue_depth", {}, len(processor.requests.queued)
            yield "sites_linked", {}, len(self.zone.control)
