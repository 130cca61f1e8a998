from typing import Annotated

import typer

from trunking.cli import program
from trunking.errors import BadInput
from trunking.node.addresses import LAB_PORT
from trunking.node.client import Client
from zonectl.commands._session import (
    LAB,
    ByOption,
    JsonOption,
    LabOption,
    act,
    given,
    say,
    show,
    talk,
)

SHOWN = ("outage", "severity", "what", "opened", "repairer", "restore_by", "missed")

Number = Annotated[int, typer.Argument(metavar="OUTAGE", help="Its number.")]
Severity = Annotated[int | None, typer.Option(help="1 (critical) to 4.")]

app = program("Read and add to the outage log, which the lab keeps.")


@app.command("list")
def list_(lab: LabOption = LAB, as_json: JsonOption = False) -> None:
    """List the open outages. `zonelab report` has the closed ones too."""
    state = talk(lab, Client.state, LAB_PORT)
    if "lab" not in state:
        raise BadInput(f"{lab} is not the port of a lab")
    outages = state["lab"]["outages"]
    show(
        outages if as_json else [{key: each[key] for key in SHOWN} for each in outages],
        as_json,
        "no open outages",
    )


@app.command()
def report(
    what: Annotated[str, typer.Argument(metavar="WHAT")],
    severity: Annotated[int, typer.Option(help="1 (critical) to 4.")],
    sites: Annotated[
        list[str] | None, typer.Option("--site", metavar="SITE", help="Repeat it for several.")
    ] = None,
    area: Annotated[str | None, typer.Option(help="Where, if it is not at a site.")] = None,
    by: ByOption = None,
    lab: LabOption = LAB,
) -> None:
    """Log a failure that the lab cannot see."""
    keys = given(what=what, severity=severity, sites=sites, area=area)
    say(f"outage {act(lab, 'report_outage', by, LAB_PORT, **keys)['outage']} is open")


@app.command()
def update(
    outage: Number,
    report: Annotated[str | None, typer.Option(help="How it stands.")] = None,
    plan: Annotated[str | None, typer.Option(help="The action plan.")] = None,
    severity: Severity = None,
    repairer: Annotated[str | None, typer.Option(help="Who repairs it.")] = None,
    on_site: Annotated[bool, typer.Option("--on-site", help="A technician has arrived.")] = False,
    by: ByOption = None,
    lab: LabOption = LAB,
) -> None:
    """Add a report, an action plan or a new severity."""
    keys = given(report=report, plan=plan, severity=severity, repairer=repairer, on_site=on_site or None)
    act(lab, "update_outage", by, LAB_PORT, outage=outage, **keys)
    say(f"outage {outage} is updated")


@app.command()
def close(outage: Number, by: ByOption = None, lab: LabOption = LAB) -> None:
    """Close an outage that a person reported."""
    act(lab, "close_outage", by, LAB_PORT, outage=outage)
    say(f"outage {outage} is closed")
