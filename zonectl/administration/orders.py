"""Orders to radios over the air: radio check, inhibit and dynamic regroup."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from protocol import isp, osp
from protocol.values import FUNCTION_ACK, SYSTEM, Function
from trunking.actions import administration as actions
from trunking.calls.state import SiteState, Unit
from trunking.errors import BadInput
from trunking.events.administration import RadioChecked, RadioInhibited, RadioRegrouped
from trunking.node.timers import Timer

if TYPE_CHECKING:
    from zonectl.controller import Controller
    from zonectl.zone import Zone

ANSWER_WAIT = 1.5
TRIES = 5
SPACING = 0.3  # between the radios of one regroup, which each have three blocks to send
REST = 20.0  # between rounds of tries, for a radio that is registered but does not answer

# A stored order has `left`: the functions that the radio has yet to confirm, in turn.
INHIBIT, REGROUP = "inhibit", "regroup"


class Orders:
    def __init__(self, controller: Controller) -> None:
        self.controller = controller
        self.stored = controller.stored
        self._ordered: set[int] = set()  # the radios that have had an order, so that others cost one look
        self._sending: dict[int, Timer] = {}
        self._checks: dict[int, Timer] = {}
        controller.on(actions.RadioCheck, self._radio_check)
        controller.on(actions.Inhibit, lambda action: self._inhibit(action.radio, True))
        controller.on(actions.Uninhibit, lambda action: self._inhibit(action.radio, False))
        controller.on(actions.Regroup, self._regroup)
        controller.on(actions.CancelRegroup, self._cancel_regroup)

    def restore(self) -> None:
        self._ordered = {int(key) for kind in (INHIBIT, REGROUP) for key in self.stored.all(kind)}
        for radio in sorted(self._ordered):
            self._deliver(radio)

    def attach(self, zone: Zone) -> None:
        blocks = zone.processor.blocks
        register = blocks[isp.RegistrationRequest]

        def on_registration(site: SiteState, message: isp.RegistrationRequest) -> None:
            # Even a radio that is refused service, as a stolen one will be, is there to be told.
            register(site, message)
            if message.source_id in self._ordered:
                self._deliver(message.source_id, site, again=True)

        blocks[isp.RegistrationRequest] = on_registration
        blocks[isp.ExtendedFunctionResponse] = self._on_response

    def on_register(self, unit: Unit) -> None:
        if unit.id in self._ordered:
            self._deliver(unit.id, again=True)

    def _site_of(self, radio: int) -> SiteState | None:
        unit = self.controller.unit(radio)
        return unit.site if unit else None

    def _whereabouts(self, radio: int) -> dict[str, int]:
        return {"radio": radio, "registered": self._site_of(radio) is not None}

    def _about(self, wait: float) -> float:
        """Radios that are asked in step answer in step, and collide every time."""
        return wait * self.controller.rng.uniform(0.6, 1.2)

    # Radio check.

    def _radio_check(self, action: actions.RadioCheck) -> dict[str, int]:
        self.controller.running()
        radio = self.controller.radio_id(action.radio)
        if radio not in self._checks:
            self._check(radio, TRIES)
        return self._whereabouts(radio)

    def _check(self, radio: int, tries: int) -> None:
        node, site = self.controller, self._site_of(radio)
        if site and tries:
            site.broadcast(osp.ExtendedFunctionCommand(Function.RADIO_CHECK, SYSTEM, radio))
            self._checks[radio] = node.after(self._about(ANSWER_WAIT), self._check, radio, tries - 1)
        else:
            self._checks.pop(radio, None)
            node.emit(RadioChecked(node.now, radio, False, None))

    # Orders that stand until they are confirmed.

    def _inhibit(self, ref: int | str, on: bool) -> dict[str, int]:
        self.controller.running()
        radio = self.controller.plan.names.radio(ref)  # even one that is no longer on the books
        self._order(INHIBIT, [radio], [Function.INHIBIT if on else Function.UNINHIBIT], on=on)
        return self._whereabouts(radio)

    def _regroup(self, action: actions.Regroup) -> None:
        node = self.controller
        node.running()
        group, radios = node.talkgroup(action.talkgroup), list(map(node.radio_id, action.radios))
        if not group.enabled:
            raise BadInput(f"{group.name} is disabled")
        for radio in radios:
            if (entry := node.directory.radio(radio)) and not node.directory.may_use(entry, group):
                raise BadInput(f"radio {radio} is not authorised for {group.name}, which is {group.owner}'s")
        selector = Function.LOCK_SELECTOR if action.lock else Function.UNLOCK_SELECTOR
        self._order(REGROUP, radios, [Function.REGROUP, selector], on=True, talkgroup=group.id)

    def _cancel_regroup(self, action: actions.CancelRegroup) -> None:
        self.controller.running()
        radios = list(map(self.controller.plan.names.radio, action.radios))
        if idle := [radio for radio in radios if self.stored.get(REGROUP, radio) is None]:
            raise BadInput(f"radio {idle[0]} is not regrouped")
        self._order(REGROUP, radios, [Function.CANCEL_REGROUP], on=False, talkgroup=None)

    def _order(self, kind: str, radios: list[int], functions: list[Function], **keys: Any) -> None:
        for turn, radio in enumerate(dict.fromkeys(radios)):
            self.stored.put(kind, radio, {**keys, "left": list(map(int, functions))})
            self._ordered.add(radio)
            self.controller.after(turn * SPACING, self._deliver, radio)

    def _next(self, radio: int) -> osp.ExtendedFunctionCommand | None:
        for kind in (INHIBIT, REGROUP):
            if (order := self.stored.get(kind, radio)) and order["left"]:
                function = order["left"][0]
                argument = order["talkgroup"] if function == Function.REGROUP else SYSTEM
                return osp.ExtendedFunctionCommand(function, argument, radio)
        return None

    def _deliver(self, radio: int, seen_at: SiteState | None = None, again: bool = False) -> None:
        """With `again`, an inhibit is repeated even if confirmed: the radio may have been reprogrammed."""
        inhibit, site = self.stored.get(INHIBIT, radio), self._site_of(radio) or seen_at
        if again and site and inhibit and inhibit["on"] and not inhibit["left"]:
            self.stored.put(INHIBIT, radio, {**inhibit, "left": [int(Function.INHIBIT)]})
        self._send(radio, seen_at, TRIES)

    def _send(self, radio: int, seen_at: SiteState | None, tries: int) -> None:
        if radio in self._sending:
            self._sending.pop(radio).cancel()
        command, site = self._next(radio), self._site_of(radio) or seen_at
        if command and site:
            site.broadcast(command)
            wait, seen_at, tries = (ANSWER_WAIT, seen_at, tries - 1) if tries > 1 else (REST, None, TRIES)
            self._sending[radio] = self.controller.after(self._about(wait), self._send, radio, seen_at, tries)

    def _on_response(self, site: SiteState, message: isp.ExtendedFunctionResponse) -> None:
        node, radio, function = self.controller, message.source_address, message.function & ~FUNCTION_ACK
        if function == Function.RADIO_CHECK and radio in self._checks:
            self._checks.pop(radio).cancel()
            node.emit(RadioChecked(node.now, radio, True, site.name))
        command = self._next(radio)
        if command is None or command.function != function:
            return
        if function == Function.REGROUP and command.arguments != message.arguments:
            return  # the answer to an earlier order
        kind = INHIBIT if function in (Function.INHIBIT, Function.UNINHIBIT) else REGROUP
        order = self.stored.get(kind, radio)
        assert order is not None
        left, news = order["left"][1:], not order.get("confirmed")
        self.stored.put(kind, radio, {**order, "left": left, "confirmed": not left} if order["on"] else None)
        if news and kind == INHIBIT:
            node.emit(RadioInhibited(node.now, radio, order["on"]))
        elif news and not left:
            node.emit(RadioRegrouped(node.now, radio, order["talkgroup"]))
        self._send(radio, site, TRIES)

    def describe(self) -> dict[str, list[dict[str, Any]]]:
        def standing(kind: str, *keys: str) -> list[dict[str, Any]]:
            return [
                {
                    "radio": int(radio),
                    **{key: order[key] for key in keys},
                    "confirmed": bool(order.get("confirmed")),
                }
                for radio, order in self.stored.all(kind).items()
                if order["on"]
            ]

        return {"inhibited": standing(INHIBIT), "regrouped": standing(REGROUP, "talkgroup")}
