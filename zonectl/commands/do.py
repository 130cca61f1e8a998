import json
from typing import Annotated, Any

import typer

from trunking.actions import action_types, parse_action
from trunking.actions.base import Target
from trunking.errors import BadInput
from trunking.node.addresses import CONTROLLER_PORT, LAB_PORT
from zonectl.commands._session import CONTROLLER, LAB, ControllerOption, LabOption, signed, talk


def command(
    action: Annotated[str, typer.Argument(metavar="ACTION", help="Such as page, patch or start_drill.")],
    keys: Annotated[
        list[str] | None,
        typer.Argument(metavar="KEY=VALUE...", help="As in a scenario. Repeat a key to give a list."),
    ] = None,
    controller: ControllerOption = "",
    lab: LabOption = "",
) -> None:
    """Do any action, and print its answer if it has one.

    It goes to the lab, which passes it on. The controller's own actions go straight there, unless only --lab
    is given.
    """
    data = {**_read_keys(keys or []), "do": action}
    kind = action_types().get(action.casefold())
    if kind and "by" in kind.model_fields:
        data.setdefault("by", signed(None))
    parsed = parse_action(data)
    if parsed.TARGET is Target.CONTROLLER and (controller or not lab):
        address, port = controller or CONTROLLER, CONTROLLER_PORT
    else:
        address, port = lab or controller or LAB, LAB_PORT
    result = talk(address, lambda client: client.act(parsed), port)
    if result is not None:
        print(json.dumps(result))


def _read_keys(pairs: list[str]) -> dict[str, Any]:
    found: dict[str, list[Any]] = {}
    for pair in pairs:
        key, equals, text = pair.partition("=")
        if not equals:
            raise BadInput(f"'{pair}' should be KEY=VALUE")
        try:
            found.setdefault(key, []).append(json.loads(text) if text.startswith(("[", "{")) else text)
        except json.JSONDecodeError as error:
            raise BadInput(f"{key}: a value in brackets is JSON, with its text in quotes: {error}") from None
    return {key: values if len(values) > 1 else values[0] for key, values in found.items()}
