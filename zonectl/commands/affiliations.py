from typing import Annotated

import typer

from zonectl.commands._session import CONTROLLER, ControllerOption, JsonOption, show
from zonectl.commands._view import View


def command(
    site: Annotated[str | None, typer.Option(help="Only at this site.")] = None,
    talkgroup: Annotated[str | None, typer.Option(help="Only on this talkgroup.")] = None,
    radio: Annotated[str | None, typer.Option(help="Only this radio.")] = None,
    controller: ControllerOption = CONTROLLER,
    as_json: JsonOption = False,
) -> None:
    """List who is affiliated where."""
    view = View(controller, detail=True)
    wanted = {
        "site": site and view.names.sites[site],
        "talkgroup": talkgroup and view.names.talkgroup(talkgroup),
        "radio": radio and view.names.radio(radio),
    }
    rows = [
        row
        for row in view.state.get("affiliations", ())
        if all(row[key] == value for key, value in wanted.items() if value)
    ]
    show(view.named(sorted(rows, key=lambda row: (row["site"], row["radio"]))), as_json, "no radios")
