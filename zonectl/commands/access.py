from typing import Annotated

import typer

from trunking.cli import duration_option, program
from zonectl.commands._session import (
    CONTROLLER,
    ByOption,
    ControllerOption,
    JsonOption,
    TalkgroupArgument,
    act,
    given,
    say,
    show,
)
from zonectl.commands._view import View

app = program("Open a talkgroup at more sites for a time.")


@app.command("list")
def list_(controller: ControllerOption = CONTROLLER, as_json: JsonOption = False) -> None:
    """List the temporary access that stands."""
    view = View(controller)
    rows = view.named(view.state["access"]) if as_json else view.access_table()
    show(rows, as_json, "no talkgroup has temporary access")


@app.command()
def grant(
    talkgroup: TalkgroupArgument,
    duration: Annotated[float, duration_option("At most 60d, or 14d in an emergency.", "--for")],
    requested_by: Annotated[str, typer.Option(metavar="NAME", help="Who asked for it.")],
    approved_by: Annotated[
        str | None, typer.Option(metavar="NAME", help="Only an emergency may go without.")
    ] = None,
    sites: Annotated[
        list[str] | None, typer.Option("--site", metavar="SITE", help="Repeat it. By default, statewide.")
    ] = None,
    emergency: Annotated[bool, typer.Option("--emergency", help="It then needs no approver.")] = False,
    by: ByOption = None,
    controller: ControllerOption = CONTROLLER,
) -> None:
    """Grant temporary site access."""
    keys = given(duration=duration, requested_by=requested_by, approved_by=approved_by, sites=sites)
    act(controller, "grant_access", by, talkgroup=talkgroup, emergency=emergency, **keys)
    say(f"{talkgroup} is open {'at ' + ', '.join(sites) if sites else 'statewide'}")


@app.command()
def revoke(
    talkgroup: TalkgroupArgument, by: ByOption = None, controller: ControllerOption = CONTROLLER
) -> None:
    """End temporary site access early."""
    act(controller, "revoke_access", by, talkgroup=talkgroup)
    say(f"{talkgroup} is back to its own profile")
