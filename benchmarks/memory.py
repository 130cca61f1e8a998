"""Memory for each idle radio: a million of them alone, and fewer with what the system keeps of each."""

import gc
from collections.abc import Iterator

from benchmarks._figures import Figure, Options, run
from benchmarks._systems import grid, in_new_process, resident_bytes
from protocol import air, isp, osp, tsbk
from protocol.datagram import read_records
from protocol.values import Response
from sitesim.ports import KEPT_FOR
from sitesim.site import SiteNode
from subscriber_sim.fleet import Fleet
from subscriber_sim.radio import State
from trunking.actions.traffic import AddRadios
from trunking.node.core import Address, Boot
from zonelab.systems.network import Network
from zonelab.systems.virtual import Simulation

TARGET = 2000
RADIOS_A_SECOND = 20_000


class ForgetfulSite(SiteNode):
    """It accepts every radio and remembers none, so that all the memory measured is the radios' own."""

    def on_datagram(self, datagram: bytes, peer: Address) -> None:
        blocks = [record.block for record in read_records(datagram) if type(record) is air.Inbound]
        if not blocks:
            super().on_datagram(datagram, peer)
        for block in blocks:
            match tsbk.decode(block, True):
                case isp.RegistrationRequest(source_id=radio):
                    system = self.plan.system.system_id
                    self.control.send(
                        osp.RegistrationResponse(Response.ACCEPT, system, radio, radio).encode()
                    )
                case isp.AffiliationRequest(group_address=talkgroup, source_address=radio):
                    self.control.send(
                        osp.AffiliationResponse(1, Response.ACCEPT, 0, talkgroup, radio).encode()
                    )


def switch_on(radios: int, alone: bool) -> tuple[int, int, int]:
    """The memory before and after, and the radios that are in service."""
    plan = grid(150, 28, 40)
    if alone:
        network, fleet = Network(lambda events: None), Fleet(plan, Boot())
        for node in (fleet, *(ForgetfulSite(plan, site, Boot()) for site in plan.sites)):
            network.add(node)
    else:
        simulation = Simulation(plan)
        network, fleet = simulation.network, simulation.fleet
    network.run_until(KEPT_FOR + 5)  # until the sites have let go of their first datagrams
    gc.disable()  # it would only walk the radios, and any garbage counts against them
    before = resident_bytes()
    over = network.act(fleet, AddRadios(count=radios, over=radios / RADIOS_A_SECOND))["over"]
    network.run_until(network.now + over + 5)
    return before, resident_bytes(), fleet.census[State.IN_SERVICE]


def measure(options: Options) -> Iterator[Figure]:
    for radios, alone in ((1_000_000, True), (50_000, False)):
        radios //= 20 if options.quick else 1
        before, after, in_service = in_new_process(switch_on, radios, alone)
        each, beside = (after - before) / radios, "" if alone else ", with the sites and the controller"
        yield Figure(
            f"Memory for an idle radio: {in_service:,} in service in one process{beside}",
            f"{each:,.0f} bytes, {after / 1e6:,.0f} MB in all",
            f"{before / 1e6:,.0f} MB with no radios",
            f"at most {TARGET:,} bytes" if alone else "",
            in_service == radios and (each <= TARGET or not alone),
        )


if __name__ == "__main__":
    run(measure)
