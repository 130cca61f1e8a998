from typing import Annotated, Any

import typer

from trunking.cli import duration_option, program
from trunking.errors import BadInput
from zonectl.commands._session import (
    CONTROLLER,
    ByOption,
    ControllerOption,
    JsonOption,
    TalkgroupArgument,
    act,
    cleared,
    given,
    say,
    show,
)
from zonectl.commands._view import View

LISTED = ("name", "priority", "enabled", "encrypted", "owner", "authorised", "requested_sites")
BLANKS: dict[str, Any] = {"owner": None, "authorised": [], "access": "statewide", "requested_sites": []}

Text = Annotated[str | None, typer.Option()]
Priority = Annotated[int | None, typer.Option(help="1 (first) to 10.")]
Encrypted = Annotated[bool | None, typer.Option("--encrypted/--no-encrypted")]
Owner = Annotated[str | None, typer.Option(metavar="AGENCY", help="Without one, it is shared.")]
Authorised = Annotated[list[str] | None, typer.Option(metavar="AGENCY", help="Who else may use it.")]
Counties = Annotated[
    list[str] | None, typer.Option("--county", metavar="COUNTY", help="Access: Service Area Plus.")
]
Regions = Annotated[list[str] | None, typer.Option("--region", metavar="REGION", help="Access: Regional.")]
Sites = Annotated[list[str] | None, typer.Option("--site", metavar="SITE", help="Access: only these sites.")]
Requested = Annotated[
    list[str] | None, typer.Option("--requested-site", metavar="SITE", help="Always carries its calls.")
]

app = program("List and change talkgroups. Repeat an option to give a list.")


def _access(counties: list[str] | None, regions: list[str] | None, sites: list[str] | None) -> dict[str, Any]:
    profile = given(service_area_plus=counties, regional=regions, sites=sites)
    if len(profile) > 1:
        raise BadInput("give only one of --county, --region and --site")
    return {"access": profile} if profile else {}


@app.command("list")
def list_(controller: ControllerOption = CONTROLLER, as_json: JsonOption = False) -> None:
    """List the talkgroups."""
    rows = [
        {
            "talkgroup": talkgroup.id,
            **{key: getattr(talkgroup, key) for key in LISTED},
            "access": talkgroup.access.model_dump(exclude_none=True) or "statewide",
        }
        for talkgroup in View(controller).fleetmap.talkgroups
    ]
    show(rows, as_json, "no talkgroups")


@app.command()
def add(
    talkgroup: Annotated[str, typer.Argument(metavar="ID")],
    name: Annotated[str, typer.Argument(metavar="NAME")],
    description: Text = None,
    priority: Priority = None,
    encrypted: Encrypted = None,
    owner: Owner = None,
    authorised: Authorised = None,
    counties: Counties = None,
    regions: Regions = None,
    sites: Sites = None,
    requested: Requested = None,
    by: ByOption = None,
    controller: ControllerOption = CONTROLLER,
) -> None:
    """Make a new talkgroup."""
    keys = given(name=name, description=description, priority=priority, encrypted=encrypted, owner=owner)
    keys |= given(authorised=authorised, requested_sites=requested) | _access(counties, regions, sites)
    act(controller, "add_talkgroup", by, talkgroup=talkgroup, **keys)
    say(f"talkgroup {name} is added")


@app.command()
def change(
    talkgroup: TalkgroupArgument,
    name: Text = None,
    description: Text = None,
    priority: Priority = None,
    encrypted: Encrypted = None,
    owner: Owner = None,
    authorised: Authorised = None,
    counties: Counties = None,
    regions: Regions = None,
    sites: Sites = None,
    requested: Requested = None,
    clear: Annotated[
        list[str] | None, typer.Option(metavar="KEY", help=f"Take away one of {', '.join(BLANKS)}.")
    ] = None,
    by: ByOption = None,
    controller: ControllerOption = CONTROLLER,
) -> None:
    """Change a talkgroup at once."""
    keys = given(name=name, description=description, priority=priority, encrypted=encrypted, owner=owner)
    keys |= given(authorised=authorised, requested_sites=requested) | _access(counties, regions, sites)
    act(controller, "change_talkgroup", by, talkgroup=talkgroup, **cleared(clear, BLANKS) | keys)
    say(f"talkgroup {talkgroup} is changed")


@app.command()
def disable(
    talkgroup: TalkgroupArgument,
    duration: Annotated[float | None, duration_option("Only for this long.", "--for")] = None,
    by: ByOption = None,
    controller: ControllerOption = CONTROLLER,
) -> None:
    """Close a talkgroup."""
    act(controller, "disable_talkgroup", by, talkgroup=talkgroup, **given(duration=duration))
    say(f"talkgroup {talkgroup} is disabled")


@app.command()
def enable(
    talkgroup: TalkgroupArgument, by: ByOption = None, controller: ControllerOption = CONTROLLER
) -> None:
    """Open a talkgroup again."""
    act(controller, "enable_talkgroup", by, talkgroup=talkgroup)
    say(f"talkgroup {talkgroup} is enabled")


@app.command()
def revert(
    talkgroup: TalkgroupArgument, by: ByOption = None, controller: ControllerOption = CONTROLLER
) -> None:
    """Drop a talkgroup's stored changes, so that the fleetmap file has its way."""
    act(controller, "revert_talkgroup", by, talkgroup=talkgroup)
    say(f"talkgroup {talkgroup} is as the fleetmap has it")
