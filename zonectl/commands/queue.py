from zonectl.commands._session import CONTROLLER, ControllerOption, JsonOption, show
from zonectl.commands._view import View


def command(controller: ControllerOption = CONTROLLER, as_json: JsonOption = False) -> None:
    """List the calls that are waiting, first in line first."""
    view = View(controller, detail=True)
    show(view.named(view.state["queue"]), as_json, "no calls are queued")
