"""One run of the zone controller, from a start to a failure: all that it loses when it stops."""

from collections.abc import Callable

from protocol import osp, site_link
from protocol.datagram import Record
from protocol.values import FULL_SERVICE, NO_CHANNEL
from trunking.calls.directory import Directory
from trunking.calls.processor import CallProcessor
from trunking.calls.state import SiteState
from trunking.events.sites import LinkState
from trunking.fleetmap.plan import Site
from trunking.link import Session
from trunking.node.core import Node
from zonectl.links import Links


class Zone:
    def __init__(self, node: Node, directory: Directory) -> None:
        self.node = node
        self.plan = directory.plan
        self.processor = CallProcessor(node, directory, self.plan.sites)
        self.links = Links(node, self.plan.sites, self._link_up, self._link_down, self._on_records)
        self.control: dict[Site, int] = {}  # each linked site's control channel, once it has said
        self.on_site_up: list[Callable[[SiteState], None]] = []
        self._advertised_by: dict[Site, list[Site]] = {site: [] for site in self.plan.sites}
        for site in self.plan.sites:
            for neighbour in site.neighbours:
                self._advertised_by[neighbour].append(site)

    def close(self) -> None:
        self.links.close()
        self.processor.close("controller_failed")

    def _link_up(self, site: Site, session: Session) -> None:
        state = self.processor.sites[site]
        state.send = session.send
        self.node.emit(LinkState(self.node.now, site.name, True))
        for neighbour in site.neighbours:
            state.send(self._advertisement(neighbour))
        for callback in self.on_site_up:
            callback(state)

    def _link_down(self, site: Site) -> None:
        self.node.emit(LinkState(self.node.now, site.name, False))
        self.processor.lose_site(self.processor.sites[site], "site_lost")
        self.control.pop(site, None)
        self._advertise(site)

    def _on_records(self, site: Site, records: list[Record | None]) -> None:
        processor = self.processor
        state = processor.sites[site]
        for record in records:
            if type(record) is site_link.Channels and record.control != self.control.get(site):
                self.control[site] = record.control
                self._advertise(site)
                if record.control == NO_CHANNEL:
                    processor.lose_site(state, "failsoft")  # it opens a new session when it trunks again
            processor.handle(state, record)

    def _advertise(self, site: Site) -> None:
        for neighbour in self._advertised_by[site]:
            self.processor.sites[neighbour].send(self._advertisement(site))

    def _advertisement(self, site: Site) -> site_link.Neighbour:
        control = self.control.get(site)
        failed, linked = control == NO_CHANNEL, control is not None
        status = osp.AdjacentStatus(
            lra=0,
            conventional=0,
            failure=failed,
            valid=linked,
            active=linked and not failed,
            system_id=self.plan.system.system_id,
            rfss_id=site.rfss,
            site_id=site.id,
            channel=site.control[0].number if control is None or failed else control,
            service_class=FULL_SERVICE,
        )
        return site_link.Neighbour(status.encode())
