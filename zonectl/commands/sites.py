from collections import Counter

from zonectl.commands._session import CONTROLLER, ControllerOption, JsonOption, show
from zonectl.commands._view import View


def command(controller: ControllerOption = CONTROLLER, as_json: JsonOption = False) -> None:
    """List the sites, with their links, channels and radios."""
    view = View(controller, detail=True)
    state = view.state
    radios = Counter(entry["site"] for entry in state.get("affiliations", ()))
    queued = Counter(request["busy_site"] for request in state["queue"])
    rows = []
    for site in view.fleetmap.sites:
        channels = state.get("channels", {}).get(site.name, {"working": 0, "free": 0})
        rows.append(
            {
                "site": site.name,
                "rfss": site.rfss,
                "id": site.id,
                "linked": site.name in state["linked"],
                "channels": len(site.voice),
                "working": channels["working"],
                "busy": channels["working"] - channels["free"],
                "queued": queued[site.name],
                "radios": radios[site.name],
            }
        )
    show(rows, as_json)
