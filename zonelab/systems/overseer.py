"""The lab's own node. It sees every event and can act on any node, so it outlives each of them."""

from collections.abc import Callable
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from trunking.actions.base import Action
from trunking.actions.checks import CheckRecovery, CheckRules
from trunking.errors import BadInput
from trunking.events.administration import RadioChanged, TalkgroupChanged
from trunking.events.base import Event
from trunking.events.sites import ControllerState, SiteMode
from trunking.fleetmap.plan import Plan
from trunking.modes import Mode
from trunking.node.core import Boot
from trunking.times import stamp
from zonectl.watched import WatchedNode
from zonelab.dispatch.desk import Desk
from zonelab.dispatch.drills import Drills
from zonelab.dispatch.incidents import Incidents
from zonelab.dispatch.notices import Notices
from zonelab.dispatch.paging import Paging
from zonelab.dispatch.recorders import SecondaryRecorders
from zonelab.dispatch.stations import ControlStations
from zonelab.dispatch.tactical import Tactical
from zonelab.dispatch.units import Units
from zonelab.outages.failures import Failures
from zonelab.outages.log import OutageLog

E = TypeVar("E", bound=Event)


class Overseer(WatchedNode):
    """Carries out the actions whose target is the lab. Like every core, it does no I/O."""

    def __init__(self, plan: Plan, boot: Boot) -> None:
        super().__init__("lab", boot)
        self.plan = plan
        self.time_zone = ZoneInfo(plan.system.time_zone)
        self.requests: list[Action] = []  # the shell carries these out, and empties the list
        self.subscribers: dict[type[Event], list[Callable[[Any], None]]] = {}

        # It takes all to be well until it hears otherwise.
        self.controller_up = True
        self.modes = {site.name: Mode.WIDE_AREA for site in plan.sites}
        self.talkgroups = set(plan.talkgroups)
        self._aliases: dict[int, str | None] = {
            console.id: console.name for console in plan.fleetmap.consoles
        }
        self.subscribe(ControllerState, self._on_controller)
        self.subscribe(SiteMode, self._on_site)
        self.subscribe(RadioChanged, self._on_radio)
        self.subscribe(TalkgroupChanged, self._on_talkgroup)

        self.stations = ControlStations(self)
        self.desk = Desk(self)
        self.notices = Notices(self)
        self.incidents = Incidents(self)
        self.units = Units(self)
        self.paging = Paging(self)
        self.tactical = Tactical(self)
        self.drills = Drills(self)
        self.outages = OutageLog(self)
        self.failures = Failures(self)
        SecondaryRecorders(self)
        self.on(CheckRules, _only_in_virtual_time)
        self.on(CheckRecovery, _only_in_virtual_time)

    def on_start(self) -> None:
        self.drills.schedule()

    def subscribe(self, kind: type[E], handler: Callable[[E], None]) -> None:
        self.subscribers.setdefault(kind, []).append(handler)

    def observe(self, events: list[Event], now: float) -> bool:
        """Says whether any of them mattered to it."""
        mattered = False
        for event in events:
            for handler in self.subscribers.get(type(event), ()):
                self.now, mattered = now, True
                handler(event)
        return mattered

    def _on_controller(self, event: ControllerState) -> None:
        self.controller_up = event.up

    def _on_site(self, event: SiteMode) -> None:
        self.modes[event.site] = Mode(event.mode)

    def _on_radio(self, event: RadioChanged) -> None:
        self._aliases[event.radio] = event.alias
        self.plan.names.radios.rename(event.radio, event.alias)

    def _on_talkgroup(self, event: TalkgroupChanged) -> None:
        (self.talkgroups.add if event.name else self.talkgroups.discard)(event.talkgroup)
        self.plan.names.talkgroups.rename(event.talkgroup, event.name)

    def talkgroup(self, ref: int | str) -> int:
        number = self.plan.names.talkgroup(ref)
        if number not in self.talkgroups:
            raise BadInput(f"there is no talkgroup '{ref}'")
        return number

    def alias(self, radio: int) -> str | None:
        entry = self.plan.radios.get(radio)
        return self._aliases.get(radio, entry.alias if entry else None)

    def in_wide_area(self, site: str) -> bool:
        return self.controller_up and self.modes[site] is Mode.WIDE_AREA

    def local_time(self, after: float = 0.0) -> str:
        """In the fleetmap's time zone, as ISO 8601."""
        return stamp(self.unix_time + after, self.time_zone)

    def clock_time(self) -> str:
        return self.local_time()[11:19]

    def state(self, detail: bool = False) -> dict[str, Any]:
        return {
            "time": self.local_time(),
            **self.desk.describe(),
            "notices": self.notices.describe(),
            "incidents": self.incidents.describe(),
            "units": self.units.describe(detail),
            "bookings": self.tactical.describe(),
            **self.drills.describe(),
            "alarms": self.failures.describe(),
            "outages": self.outages.describe(),
        }


def _only_in_virtual_time(action: Action) -> None:
    raise BadInput(f"{action.do} works only in virtual time")
