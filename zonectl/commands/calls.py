from zonectl.commands._session import CONTROLLER, ControllerOption, JsonOption, show
from zonectl.commands._view import View


def command(controller: ControllerOption = CONTROLLER, as_json: JsonOption = False) -> None:
    """List the calls in progress."""
    view = View(controller)
    show(view.named(view.state["calls"]), as_json, "no calls")
