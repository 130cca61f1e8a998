from typing import Annotated

import typer

from trunking.cli import duration_option, program
from trunking.errors import BadInput, suggestion
from trunking.events.administration import RadioChecked, RadioInhibited
from zonectl.commands._session import (
    CONTROLLER,
    ByOption,
    ControllerOption,
    JsonOption,
    RadioArgument,
    act,
    act_and_wait,
    cleared,
    given,
    say,
    show,
)
from zonectl.commands._view import View

ANSWER_WAIT = 10.0
LISTED = ("alias", "serial", "agency", "priority", "enabled", "sites", "data")
BLANKS = dict.fromkeys(("alias", "serial", "agency", "sites"))

Text = Annotated[str | None, typer.Option()]
Priority = Annotated[int | None, typer.Option(help="1 (first) to 10.")]
Sites = Annotated[
    list[str] | None,
    typer.Option("--site", metavar="SITE", help="The only sites that it may use. Repeat it."),
]
Data = Annotated[bool | None, typer.Option("--data/--no-data", help="Cleared for packet data.")]
Critical = Annotated[bool | None, typer.Option("--critical/--no-critical", help="FastStart waits for it.")]
Radios = Annotated[list[str], typer.Argument(metavar="RADIO...", help="Aliases or IDs.")]

app = program("List and change radios, and give them orders over the air.")


@app.command("list")
def list_(
    agency: Annotated[str | None, typer.Option(help="Only this agency's.")] = None,
    controller: ControllerOption = CONTROLLER,
    as_json: JsonOption = False,
) -> None:
    """List the radios that the controller has a record of."""
    view = View(controller)
    if agency is not None:
        agencies = {each.name for each in view.fleetmap.agencies}
        agencies.update(filter(None, (radio.agency for radio in view.fleetmap.radios)))
        if agency.casefold() not in map(str.casefold, agencies):
            raise BadInput(f"there is no agency '{agency}'{suggestion(agency, agencies)}")
    inhibited = {order["radio"] for order in view.state["inhibited"]}
    rows = [
        {
            "radio": radio.id,
            **{key: getattr(radio, key) for key in LISTED},
            "inhibited": radio.id in inhibited,
        }
        for radio in view.fleetmap.radios
        if agency is None or (radio.agency or "").casefold() == agency.casefold()
    ]
    show(rows, as_json, "no radios")


@app.command()
def add(
    radio: Annotated[str, typer.Argument(metavar="ID")],
    alias: Text = None,
    serial: Text = None,
    agency: Text = None,
    priority: Priority = None,
    sites: Sites = None,
    data: Data = None,
    critical: Critical = None,
    by: ByOption = None,
    controller: ControllerOption = CONTROLLER,
) -> None:
    """Activate a new ID."""
    keys = given(alias=alias, serial=serial, agency=agency, priority=priority, sites=sites)
    keys |= given(data=data, critical=critical)
    act(controller, "add_radio", by, radio=radio, **keys)
    say(f"radio {radio} is added")


@app.command()
def change(
    radio: RadioArgument,
    alias: Text = None,
    serial: Text = None,
    agency: Text = None,
    priority: Priority = None,
    sites: Sites = None,
    data: Data = None,
    critical: Critical = None,
    clear: Annotated[
        list[str] | None, typer.Option(metavar="KEY", help=f"Take away one of {', '.join(BLANKS)}.")
    ] = None,
    by: ByOption = None,
    controller: ControllerOption = CONTROLLER,
) -> None:
    """Change a radio's record and permissions at once."""
    keys = given(alias=alias, serial=serial, agency=agency, priority=priority, sites=sites)
    keys |= given(data=data, critical=critical)
    act(controller, "change_radio", by, radio=radio, **cleared(clear, BLANKS) | keys)
    say(f"radio {radio} is changed")


@app.command()
def disable(
    radio: RadioArgument,
    duration: Annotated[float | None, duration_option("Only for this long.", "--for")] = None,
    by: ByOption = None,
    controller: ControllerOption = CONTROLLER,
) -> None:
    """Put a radio off the system."""
    act(controller, "disable_radio", by, radio=radio, **given(duration=duration))
    say(f"radio {radio} is disabled")


@app.command()
def enable(radio: RadioArgument, by: ByOption = None, controller: ControllerOption = CONTROLLER) -> None:
    """Let a radio back on."""
    act(controller, "enable_radio", by, radio=radio)
    say(f"radio {radio} is enabled")


@app.command()
def revert(radio: RadioArgument, by: ByOption = None, controller: ControllerOption = CONTROLLER) -> None:
    """Drop a radio's stored changes, so that the fleetmap file has its way."""
    act(controller, "revert_radio", by, radio=radio)
    say(f"radio {radio} is as the fleetmap has it")


@app.command()
def check(radio: RadioArgument, by: ByOption = None, controller: ControllerOption = CONTROLLER) -> None:
    """Ask whether a radio is on the air. Exits with 1 if it does not answer."""
    answer = act_and_wait(controller, "radio_check", by, radio, RadioChecked, ANSWER_WAIT)
    if not (answer and answer.answered):
        say(f"radio {radio} did not answer")
        raise typer.Exit(1)
    say(f"radio {radio} answered from {answer.site}")


@app.command()
def inhibit(radio: RadioArgument, by: ByOption = None, controller: ControllerOption = CONTROLLER) -> None:
    """Make a lost or stolen radio dead to its user."""
    _order(controller, "inhibit", by, radio)


@app.command()
def uninhibit(radio: RadioArgument, by: ByOption = None, controller: ControllerOption = CONTROLLER) -> None:
    """Bring an inhibited radio back."""
    _order(controller, "uninhibit", by, radio)


def _order(controller: str, do: str, by: str | None, radio: str) -> None:
    if act_and_wait(controller, do, by, radio, RadioInhibited, ANSWER_WAIT):
        say(f"radio {radio} is {do}ed")
    else:
        say(f"radio {radio} has not answered; it will be {do}ed when it is next on the air")
        if radio.isdecimal() and View(controller).names.radios.get(radio) is None:
            say("the fleetmap does not list that ID, so check that it is the one you mean")


@app.command()
def regroup(
    radios: Radios,
    to: Annotated[str, typer.Option(metavar="TALKGROUP", help="A name or an ID.")],
    lock: Annotated[bool, typer.Option("--lock", help="Their users cannot turn away from it.")] = False,
    by: ByOption = None,
    controller: ControllerOption = CONTROLLER,
) -> None:
    """Move radios to a talkgroup."""
    act(controller, "regroup", by, radios=radios, talkgroup=to, lock=lock)
    say(f"ordered to {to}: {', '.join(radios)}")


@app.command()
def cancel_regroup(radios: Radios, by: ByOption = None, controller: ControllerOption = CONTROLLER) -> None:
    """Send regrouped radios back to the talkgroups that they had."""
    act(controller, "cancel_regroup", by, radios=radios)
    say(f"ordered back: {', '.join(radios)}")
