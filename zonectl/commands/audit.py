from typing import Annotated

import typer

from trunking.actions.administration import GetAudit
from zonectl.commands._session import CONTROLLER, ControllerOption, JsonOption, show, talk


def command(
    last: Annotated[int, typer.Option(min=1, max=1000, help="`zonelab report` has them all.")] = 50,
    controller: ControllerOption = CONTROLLER,
    as_json: JsonOption = False,
) -> None:
    """Show who changed what, and when."""
    entries = talk(controller, lambda client: client.act(GetAudit(last=last)))
    rows = [{key: entry[key] for key in ("time", "by", "action", "keys")} for entry in entries]
    show(rows, as_json, "nothing has been changed")
