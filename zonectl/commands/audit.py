from typing import Annotated

import typer

from trunking.actions.administration import GetAudit
from zonectl.commands._session import CONTROLLER, ControllerOption, JsonOption, show, talk
from zonectl.commands._view import View


def command(
    last: Annotated[int, typer.Option(min=1, max=1000, help="How many. `zonelab report` has them all.")] = 50,
    controller: ControllerOption = CONTROLLER,
    as_json: JsonOption = False,
) -> None:
    """Show who changed what, and when."""
    entries = talk(controller, lambda client: client.act(GetAudit(last=last)))
    rows = [{key: entry[key] for key in ("time", "by", "action", "keys")} for entry in entries]
    if not as_json:
        view = View(controller)
        rows = [{**row, "time": view.local(row["time"])} for row in rows]
    show(rows, as_json, "nothing has been changed")
