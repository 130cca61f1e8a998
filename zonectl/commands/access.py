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
    show(view.named(view.state["access"]), as_json, "no talkgroup has temporary access")


@app.command()
def grant(
    talkgroup: TalkgroupArgument,
    duration: Annotated[float, duration_option("At most 60d, or 14d in an emergency.", "--for")],
    requested_by: Annotated[str, typer.Option(metavar="NAME")],
    approved_by: Annotated[
        str | None, typer.Option(metavar="NAME", help="Only an emergency may go without.")
    ] = None,
    sites: Annotated[
        list[str] | None, typer.Option("--site", help="Repeat it. By default, statewide.")
    ] = None,
    emergency: Annotated[bool, typer.Option("--emergency")] = False,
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
