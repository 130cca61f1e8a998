"""Call alerts from wireline consoles, which is how fire stations are alerted."""

from __future__ import annotations

from typing import TYPE_CHECKING

from protocol import isp, osp
from trunking.actions.console import ConsoleAlert
from trunking.calls.state import SiteState
from trunking.events.calls import AlertDelivered
from trunking.events.dispatch import AlertFailed
from trunking.node.timers import Timer

if TYPE_CHECKING:
    from zonectl.controller import Controller
    from zonectl.zone import Zone

ANSWER_WAIT = 0.5
TRIES = 8


class Alerts:
    def __init__(self, controller: Controller) -> None:
        self.controller = controller
        self._waiting: dict[tuple[int, int], Timer] = {}
        controller.on(ConsoleAlert, self._alert)

    def attach(self, zone: Zone) -> None:
        between_radios = zone.processor.blocks[isp.UnitAcknowledge]

        def on_acknowledge(site: SiteState, message: isp.UnitAcknowledge) -> None:
            pair = message.target_address, message.source_address
            if message.service_type == osp.CallAlert.OPCODE and pair in self._waiting:
                self._waiting.pop(pair).cancel()
                self.controller.emit(AlertDelivered(self.controller.now, *pair))
            else:
                between_radios(site, message)

        zone.processor.blocks[isp.UnitAcknowledge] = on_acknowledge

    def _alert(self, action: ConsoleAlert) -> None:
        node = self.controller
        pair = node.consoles.working(action.console).id, node.plan.names.radio(action.radio)
        if pair not in self._waiting:
            self._send(*pair, TRIES)

    def _send(self, console: int, radio: int, tries: int) -> None:
        node, unit = self.controller, self.controller.unit(radio)
        if unit and unit.site and tries:
            unit.site.broadcast(osp.CallAlert(radio, console))
            # Stations that are alerted together answer together, so their tries are spread out.
            wait = ANSWER_WAIT * node.rng.uniform(0.7, 1.3)
            self._waiting[console, radio] = node.after(wait, self._send, console, radio, tries - 1)
        else:
            self._waiting.pop((console, radio), None)
            node.emit(AlertFailed(node.now, console, radio))
