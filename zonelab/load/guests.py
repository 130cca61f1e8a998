"""Our radios as guests of a system that is already running, and may have radios of its own."""

from typing import Any
from urllib.parse import urlsplit

from trunking.errors import BadInput
from trunking.fleetmap.model import Fleetmap
from trunking.fleetmap.plan import Plan
from trunking.node.addresses import Endpoint, endpoint, is_loopback


def guest_ids(plan: Plan, count: int, first: int | None = None) -> tuple[int, int]:
    """By default the top of the simulated IDs, since the system's own radios count up from the bottom."""
    if plan.settings.simulated_ids is None:
        raise BadInput("settings.simulated_ids is null, so the system would deny simulated radios")
    lowest, last = plan.settings.simulated_ids
    taken = [*plan.radios, *(console.id for console in plan.fleetmap.consoles)]
    listed = sum(lowest <= number <= last for number in taken)
    highest_first = last + 1 - max(1, count) - listed
    if highest_first < lowest:
        raise BadInput(
            f"settings.simulated_ids has room for {last + 1 - lowest - listed} radios, not {count}"
        )
    if first is not None and not lowest <= first <= highest_first:
        raise BadInput(f"--first-id is from {lowest} to {highest_first}, to fit in settings.simulated_ids")
    return highest_first if first is None else first, last


def guest_fleetmap(plan: Plan, ids: tuple[int, int]) -> Fleetmap:
    """The radios that it lists are the system's to run."""
    fleetmap = plan.fleetmap
    settings = fleetmap.settings.model_copy(update={"simulated_ids": ids})
    radios = [radio.model_copy(update={"simulated": False}) for radio in fleetmap.radios]
    return fleetmap.model_copy(update={"settings": settings, "radios": radios})


def udp_endpoints(url: str, about: Any) -> dict[str, Endpoint]:
    """The nodes behind a management port, from its `/about`."""
    host = urlsplit(url).hostname or ""
    if not isinstance(about, dict) or "role" not in about:
        raise BadInput(f"{url} is not the port of a lab, a controller or sites")
    if about["role"] != "lab":
        return {name: (host, port) for name, port in about["nodes"].items() if port}
    found = {name: endpoint(address, 0) for name, address in about["udp"].items()}
    if not is_loopback(host) and any(is_loopback(address) for address, _ in found.values()):
        raise BadInput(f"the lab at {url} keeps its sites on its own loopback; aim at the sites' own ports")
    return found
