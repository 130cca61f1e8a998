"""The actions that break and repair a site."""

from __future__ import annotations

from typing import TYPE_CHECKING

from protocol.air import Inbound
from trunking.actions import faults, messages
from trunking.actions.dispatch import DrillSite
from trunking.errors import BadInput
from trunking.events.sites import ChannelState
from trunking.modes import Mode

if TYPE_CHECKING:
    from sitesim.site import SiteNode


class Faults:
    def __init__(self, site: SiteNode) -> None:
        self.site = site
        self._drilling = False  # the forced mode is a drill's, and no real failure has come since
        site.on(DrillSite, self._drill)
        site.on(faults.CutLink, self._cut_link)
        site.on(faults.RestoreLink, lambda _: self._set_cuts(False, False))
        site.on(faults.Failsoft, lambda _: self._force(Mode.FAILSOFT))
        site.on(faults.FailSite, lambda _: self._force(Mode.OFF))
        site.on(faults.RestoreSite, lambda _: self._force(None))
        site.on(faults.FailChannel, lambda action: self._set_channel(action.frequency, False))
        site.on(faults.RestoreChannel, lambda action: self._set_channel(action.frequency, True))
        site.on(faults.Impair, self._impair)
        site.on(faults.Tap, site.ports.tap)
        for kind in (messages.Drop, messages.Delay, messages.Repeat, messages.Corrupt):
            site.on(kind, site.ports.messages.add)
        site.on(messages.ClearFaults, site.ports.messages.clear)
        site.on(messages.Inject, self._inject)

    def _inject(self, action: messages.Inject) -> None:
        site, control = self.site, self.site.control
        if control.channel is None:
            raise BadInput(f"{site.site.name} has no control channel now: its mode is {site.mode.value}")
        if action.inbound:
            control.receive(Inbound(control.channel.downlink, action.block))
        else:
            control.send(action.block)

    def _cut_link(self, action: faults.CutLink) -> None:
        self._set_cuts(action.direction != "outbound", action.direction != "inbound")

    def _set_cuts(self, inbound: bool, outbound: bool) -> None:
        paths = self.site.ports.paths
        paths["link", "inbound"].cut, paths["link", "outbound"].cut = inbound, outbound
        self.site.ports.review()

    def _impair(self, action: faults.Impair) -> None:
        clean = not (action.loss or action.delay or action.jitter or action.repeat or action.reorder)
        for (kind, direction), path in self.site.ports.paths.items():
            if action.path in ("both", kind) and action.direction in ("both", direction):
                path.fault = None if clean else action
        self.site.ports.review()

    def _drill(self, action: DrillSite) -> None:
        if self._drilling or self.site.forced is None:
            self._force(Mode.FAILSOFT if action.on else None, drilling=action.on)

    def _force(self, mode: Mode | None, drilling: bool = False) -> None:
        self.site.forced, self._drilling = mode, drilling
        self.site.reconsider()

    def _set_channel(self, megahertz: float, working: bool) -> None:
        site, channel = self.site, self.site.site.channel(megahertz)
        if working == (channel in site.failed):
            site.failed ^= {channel}
            site.emit(ChannelState(site.now, site.site.name, channel.megahertz, working))
            site.reconsider()
