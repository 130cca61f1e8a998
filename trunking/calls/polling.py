"""Finding the radios that have gone without a word."""

from __future__ import annotations

from typing import TYPE_CHECKING

from protocol import osp
from protocol.values import REGISTRAR, SYSTEM
from trunking.calls.notices import AFFILIATES, CALLS
from trunking.calls.state import Unit

if TYPE_CHECKING:
    from trunking.calls.processor import CallProcessor

POLLS = 4
POLL_WAIT = 2.5


class Polling:
    def __init__(self, zone: CallProcessor) -> None:
        self.zone = zone
        self.node = zone.node
        self.silence = zone.settings.poll_after
        self.period = max(self.silence / 4, 1.0)
        self._polled: set[Unit] = set()
        self.timer = self.node.after(self.period, self._sweep)

    def _sweep(self) -> None:
        for unit in self.zone.mobility.units.values():
            if self.node.now - unit.last_heard >= self.silence and unit not in self._polled:
                self._polled.add(unit)
                # Spread out, so that the answers do not collide.
                self.node.after(
                    self.node.rng.uniform(0, self.period), self._poll, unit, unit.last_heard, POLLS
                )
        self.timer = self.node.after(self.period, self._sweep)

    def _poll(self, unit: Unit, silent_since: float, left: int) -> None:
        site, system = unit.site, self.zone.plan.system
        if site is None or unit.last_heard > silent_since or unit.call:
            self._polled.remove(unit)
        elif left:
            # Only a registration says whether an emergency still stands.
            site.broadcast(
                osp.RegistrationCommand(unit.id, REGISTRAR)
                if unit.emergency
                else osp.AffiliationQuery(unit.id, SYSTEM)
            )
            self.node.after(POLL_WAIT, self._poll, unit, silent_since, left - 1)
        else:
            self._polled.remove(unit)
            self.zone.mobility.drop(unit, "silent")
            dropped = osp.DeregistrationAcknowledge(system.wacn, system.system_id, unit.id)
            self.zone.notices.insist(site, unit.id, dropped, AFFILIATES + CALLS)
