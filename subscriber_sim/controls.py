"""A radio's knobs and buttons: the actions of its user."""

from __future__ import annotations

from collections.abc import Callable
from math import inf
from typing import TYPE_CHECKING, TypeVar

from protocol import air, isp
from protocol.site_link import CallKind
from protocol.values import DISPATCHER
from subscriber_sim.conventional import ConventionalChannel
from subscriber_sim.exchanges import Topic
from subscriber_sim.radio import Radio, State
from subscriber_sim.talking import Stage, Talk
from trunking.actions import radio as actions
from trunking.errors import BadInput
from trunking.events.dispatch import RepeaterSwitched
from trunking.fleetmap import model
from trunking.fleetmap.names import Index

if TYPE_CHECKING:
    from subscriber_sim.fleet import Fleet

A = TypeVar("A", bound=actions.RadioAction)


class Controls:
    def __init__(self, fleet: Fleet) -> None:
        self.fleet = fleet
        self._names = fleet.plan.names
        self.zones: Index[model.Zone] = Index("zone")
        self.channels: Index[ConventionalChannel] = Index("conventional channel")
        for zone in fleet.plan.fleetmap.zones:
            self.zones.add(zone, zone.name)
        for entry in fleet.plan.fleetmap.conventional:
            self.channels.add(ConventionalChannel(fleet, entry), entry.name)

        fleet.on(actions.PowerOn, self._power_on)
        fleet.on(actions.SwitchRepeater, self._switch_repeater)
        self._on(actions.PowerOff, self._power_off)
        self._on(actions.Select, self._select)
        self._on(actions.Ptt, self._ptt)
        self._on(actions.ReleasePtt, lambda radio, _: fleet.talking.release(radio))
        self._on(actions.Emergency, lambda radio, _: self._emergency(radio))
        self._on(actions.ClearEmergency, lambda radio, _: self._clear_emergency(radio))
        self._on(actions.Move, fleet.travel.move)
        self._on(actions.Scan, self._scan)
        self._on(actions.SiteLock, lambda radio, action: self._lock(radio, action.on))
        self._on(actions.Secure, lambda radio, action: setattr(radio, "secure", action.on))
        self._on(actions.LowBattery, lambda radio, action: setattr(radio, "low_battery", action.on))
        self._on(actions.PrivateCall, self._private_call)
        self._on(actions.CallAlert, self._call_alert)
        self._on(actions.SendStatus, self._send_status)
        self._on(actions.SendData, self._send_data)
        self._on(actions.PressButton, self._press)

    def _on(self, kind: type[A], handler: Callable[[Radio, A], None]) -> None:
        def handle(action: A) -> None:
            radio = self.fleet.radio(action.radio)
            handler(radio, action)
            self.fleet.panel.refresh(radio)

        self.fleet.on(kind, handle)

    # Power and the selector.

    def _power_on(self, action: actions.PowerOn) -> None:
        fleet, number = self.fleet, self._names.radio(action.radio)
        spot = None if action.near is None else fleet.places.foot_of(fleet.plan.site(action.near))
        if number not in fleet.radios and spot and action.talkgroup is not None and fleet.part == 0:
            fleet.population.add_one(number, spot)
        radio = fleet.radio(number)
        if spot:
            fleet.travel.move(radio, actions.Move(radio=number, near=action.near))
        if action.talkgroup is not None:
            self.tune(radio, self._names.talkgroup(action.talkgroup))
        self.switch_on(radio)

    def switch_on(self, radio: Radio) -> None:
        if radio.on:
            return
        if radio.channel:
            self.fleet.service.become(radio, State.CONVENTIONAL)
        else:
            self.fleet.service.hunt(radio)

    def _power_off(self, radio: Radio, action: actions.PowerOff) -> None:
        if radio.on:
            self.fleet.talking.stop(radio)
            radio.emergency = radio.alarm_pending = radio.unmuted = False
            radio.paged_by = 0
            self.fleet.service.leave(radio, State.OFF)

    def _select(self, radio: Radio, action: actions.Select) -> None:
        zone, choice = radio.zone, action.channel
        if action.zone is not None:
            zone = self.zones[action.zone]
            if radio.entry.zones and all(self.zones[name] is not zone for name in radio.entry.zones):
                raise BadInput(
                    f"radio {radio.id} has no zone {zone.name}; it has {', '.join(radio.entry.zones)}"
                )
        if action.talkgroup is not None:
            position: int | ConventionalChannel = self._names.talkgroup(action.talkgroup)
        elif isinstance(choice, str):
            position = (
                self.channels.get(choice) or self._names.talkgroups.get(choice) or self.channels[choice]
            )
        elif zone is None:
            raise BadInput(f"radio {radio.id} is in no zone; give `zone` too")
        elif choice is None or 1 <= choice <= len(zone.channels):
            position = self.position(zone.channels[(choice or 1) - 1])
        else:
            raise BadInput(f"zone {zone.name} has channels 1 to {len(zone.channels)}, not {choice}")
        if radio.selector_locked:
            self.fleet.panel.tone(radio, "invalid_key")
        else:
            radio.zone, radio.paged_by = zone, 0
            self.tune(radio, position)

    def position(self, ref: int | str) -> int | ConventionalChannel:
        """What one entry of a zone names."""
        return self.channels.get(ref) or self._names.talkgroup(ref)

    def tune(self, radio: Radio, position: int | ConventionalChannel) -> None:
        fleet, was = self.fleet, radio.channel
        if position == (was or radio.talkgroup):
            return
        fleet.talking.stop(radio)
        if was:
            del was.radios[radio]
        if isinstance(position, ConventionalChannel):
            radio.channel, position.radios[radio] = position, None
            radio.talkgroup, radio.emergency, radio.alarm_pending = 0, False, False
            if radio.on and not was:
                fleet.service.leave(radio, State.CONVENTIONAL)
            return
        entry = fleet.plan.talkgroups.get(position)
        radio.channel, radio.talkgroup, radio.secure = None, position, bool(entry and entry.encrypted)
        if radio.on and was:
            fleet.service.hunt(radio)
        elif radio.on:
            fleet.service.on_talkgroup_changed(radio)

    def regroup(self, radio: Radio, talkgroup: int | None) -> None:
        """None goes back to the talkgroup that the user had."""
        if talkgroup is not None:
            radio.home_talkgroup = radio.talkgroup if radio.home_talkgroup is None else radio.home_talkgroup
            self.tune(radio, talkgroup)
        elif radio.home_talkgroup is not None:
            self.tune(radio, radio.home_talkgroup)
            radio.home_talkgroup, radio.selector_locked = None, False

    # Transmitting.

    def _key(
        self, radio: Radio, kind: CallKind, called: int, duration: float | None, audio: bytes = b""
    ) -> None:
        radio.paged_by = 0
        self.fleet.talking.press(
            radio, Talk(kind, called, inf if duration is None else duration, self.fleet.now, audio)
        )

    def _ptt(self, radio: Radio, action: actions.Ptt) -> None:
        if action.play:
            raise BadInput("`play` is read by a scenario or the Python API; here, give the frames as `imbe`")
        self._key(radio, CallKind.GROUP, radio.talkgroup, action.duration, bytes.fromhex(action.imbe))

    def _private_call(self, radio: Radio, action: actions.PrivateCall) -> None:
        self._key(radio, CallKind.PRIVATE, self._names.radio(action.target), action.duration)

    def _send_data(self, radio: Radio, action: actions.SendData) -> None:
        self._key(radio, CallKind.DATA, 0, action.size * 8 / air.DATA_RATE)

    def _call_alert(self, radio: Radio, action: actions.CallAlert) -> None:
        self.fleet.signalling.send(
            radio, Topic.ALERT, isp.CallAlertRequest(self._names.radio(action.target), radio.id)
        )

    def _send_status(self, radio: Radio, action: actions.SendStatus) -> None:
        self.fleet.signalling.send(
            radio, Topic.STATUS, isp.StatusUpdateRequest(action.status, 0, DISPATCHER, radio.id)
        )

    def _emergency(self, radio: Radio) -> None:
        if not radio.usable or radio.state in (State.FAILSOFT, State.CONVENTIONAL):
            return
        radio.emergency, radio.barred = True, ()
        self.fleet.signalling.send_alarm(radio)
        if radio.cell and radio.talk and radio.talk.stage is not Stage.TALKING:
            self.fleet.talking.ask_again(radio)  # to go to the top of the queue

    def _clear_emergency(self, radio: Radio) -> None:
        if radio.emergency:
            radio.emergency = False
            self.fleet.signalling.send_alarm(radio)

    # The rest.

    def _scan(self, radio: Radio, action: actions.Scan) -> None:
        if action.talkgroups is not None:
            radio.scan_list = tuple(map(self._names.talkgroup, action.talkgroups))
        radio.scanning = action.on

    def _lock(self, radio: Radio, locked: bool) -> None:
        radio.site_lock, radio.locked_to = locked, radio.cell if locked else None
        self.fleet.service.settle(radio)

    def _press(self, radio: Radio, action: actions.PressButton) -> None:
        if not radio.usable:
            return
        tone = "valid_key"
        match action.button.casefold():
            case "scan":
                radio.scanning = not radio.scanning
            case "site_lock":
                self._lock(radio, not radio.site_lock)
            case "secure":
                radio.secure = not radio.secure
            case "reset":
                radio.paged_by, radio.unmuted = 0, radio.state is State.FAILSOFT
            case _:
                tone = "invalid_key"
        self.fleet.panel.tone(radio, tone)

    def _switch_repeater(self, action: actions.SwitchRepeater) -> None:
        channel = self.channels[action.channel]
        if channel.repeater is None:
            raise BadInput(f"{channel.name} is simplex, and has no repeater")
        channel.repeater_on = action.on
        channel.retune()
        self.fleet.emit(RepeaterSwitched(self.fleet.now, channel.name, action.on))
