"""From what a test names to a system that is ready to be run."""

import socket
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

from trunking.errors import BadInput
from trunking.files.document import Document
from trunking.fleetmap.load import examine_fleetmap, find_system, load_fleetmap, read_fleetmap
from trunking.fleetmap.plan import Plan
from trunking.node.addresses import LOOPBACK, Endpoint, bind, endpoint
from trunking.node.core import CONTROLLER, Boot, site_address
from zonelab.scenario.load import Scenario, is_scenario, load_scenario, named_scenarios

# A preset, a fleetmap file, a fleetmap written out, or a scenario whose fleetmap it is.
SystemSource = str | Path | Mapping[str, Any]
Yours = str | Iterable[str] | Mapping[str, str]


class Address(NamedTuple):
    """Of UDP. A socket takes it as it is, and as text it is `HOST:PORT`."""

    host: str
    port: int

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"


class Setup(NamedTuple):
    plan: Plan
    boot: Boot
    scenario: Scenario | None = None


def read_system(source: SystemSource, seed: int | None) -> Setup:
    boot = Boot(seed or 0)
    if isinstance(source, Mapping):
        fleetmap, problems = examine_fleetmap(dict(source))
        if fleetmap is None:
            raise BadInput(*map(str, problems))
        return Setup(Plan(fleetmap), boot)
    if source not in named_scenarios():
        if isinstance(found := find_system(source), str):
            return Setup(Plan(load_fleetmap(found)), boot)
        document = Document.read(found)
        if not is_scenario(document.data):
            return Setup(Plan(read_fleetmap(document)), boot)
    scenario = load_scenario(source)
    return Setup(scenario.plan, scenario.boot(seed), scenario)


def unsettled(state: dict[str, Any], our_sites: list[str]) -> list[str]:
    """What in a snapshot is still on its way into service."""
    census = state["radios"]["states"]
    found = [f"{census[s]} radios are {s}" for s in ("searching", "registering", "holding_off") if census[s]]
    for site in state["sites"]:
        # On a slow machine, a site goes on the air alone before its link is up.
        linking = site["mode"] == "site_trunking" and not site["link_cut"] and state["controller"]["up"]
        if site["name"] in our_sites and (site["mode"] == "off" or linking):
            found.append(f"{site['name']} is {site['mode']}")
    return found


def node_name(plan: Plan, node: int | str) -> str:
    return CONTROLLER if node == CONTROLLER else site_address(plan.site(node).name)


def foreign_nodes(plan: Plan, yours: Yours) -> dict[str, Endpoint]:
    """Where each node that another program plays is to listen: as given, or else on a free port."""
    if isinstance(yours, Mapping):
        found = {node_name(plan, node): endpoint(str(address), 0) for node, address in yours.items()}
        if not all(port for _, port in found.values()):
            raise BadInput("each address in `yours` needs a port, as HOST:PORT")
        return found
    with ExitStack() as held:  # all at once, so that no two are the same
        return {
            node_name(plan, node): held.enter_context(bind(socket.SOCK_DGRAM, LOOPBACK, 0)).getsockname()
            for node in ([yours] if isinstance(yours, str) else yours)
        }
