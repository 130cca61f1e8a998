from typing import Annotated

import typer

from trunking.cli import duration_option, program
from zonectl.commands._session import CONTROLLER, ByOption, ControllerOption, act, given, say

Agency = Annotated[str, typer.Argument(metavar="AGENCY")]

app = program("Suspend an agency, or let it back on.")


@app.command()
def suspend(
    agency: Agency,
    duration: Annotated[float | None, duration_option("Without it, the agency is revoked.", "--for")] = None,
    by: ByOption = None,
    controller: ControllerOption = CONTROLLER,
) -> None:
    """Put all of an agency's radios off the system."""
    act(controller, "suspend_agency", by, agency=agency, **given(duration=duration))
    say(f"{agency} is suspended")


@app.command()
def restore(agency: Agency, by: ByOption = None, controller: ControllerOption = CONTROLLER) -> None:
    """Let an agency back on."""
    act(controller, "restore_agency", by, agency=agency)
    say(f"{agency} is restored")
