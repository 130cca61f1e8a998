import json

from trunking.tables import table_text
from zonectl.commands._session import CONTROLLER, ControllerOption, JsonOption, say
from zonectl.commands._view import View

STANDING = {
    "emergencies": "Emergencies",
    "patches": "Patches",
    "inhibited": "Inhibited radios",
    "regrouped": "Regrouped radios",
    "access": "Temporary site access",
}


def command(controller: ControllerOption = CONTROLLER, as_json: JsonOption = False) -> None:
    """Show how the system stands."""
    view = View(controller)
    state, records = view.state, view.state["records"]
    status = {
        "system": view.fleetmap.system.name,
        "up": state["up"],
        "uptime": round(view.uptime),
        "sites": len(view.fleetmap.sites),
        "sites_linked": len(state["linked"]),
        "registered": state["registered"],
        "calls": len(state["calls"]),
        "queued": state["queued"],
        "suspended": state["suspended"],
        "records": records,
        **{key: view.named(state[key]) for key in STANDING},
    }
    if as_json:
        print(json.dumps(status, indent=1))
        return
    status["access"] = view.access_table()
    say(f"{status['system']}: the controller is {'up' if state['up'] else 'DOWN'}")
    say(f"Sites:   {status['sites_linked']} of {status['sites']} linked")
    say(f"Radios:  {state['registered']} registered")
    say(f"Calls:   {status['calls']} in progress, {state['queued']} queued")
    say(f"Records: {records['error'] or records['file'] if records else 'not kept'}")
    if state["suspended"]:
        say(f"Suspended: {', '.join(state['suspended'])}")
    for key, title in STANDING.items():
        if status[key]:
            print(f"\n{title}\n{table_text(status[key])}")
