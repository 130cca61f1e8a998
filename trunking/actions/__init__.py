"""Actions: what a person or a fault does. Every class in this package with a `do` of its own is one."""

import pkgutil
from collections.abc import Mapping
from functools import cache
from importlib import import_module
from typing import Any

from pydantic import ValidationError

from trunking.actions.base import Action
from trunking.errors import BadInput, suggestion
from trunking.files.problems import Place, Problem, explain
from trunking.files.tolerance import folded
from trunking.fleetmap.plan import Names


@cache
def action_types() -> dict[str, type[Action]]:
    found = {}
    for module in pkgutil.iter_modules(__path__):
        for value in vars(import_module(f"{__name__}.{module.name}")).values():
            if isinstance(value, type) and issubclass(value, Action):
                do = value.model_fields["do"].default
                if isinstance(do, str):
                    found[do] = value
    return found


def read_action(data: Any, names: Names | None, place: Place = ()) -> Action | list[Problem]:
    """The action, with its references resolved, or what is wrong with it."""
    if not isinstance(data, Mapping) or "do" not in data:
        return [Problem(place, "an action needs `do`")]
    do = folded(data["do"])
    kind = action_types().get(do)
    if kind is None:
        return [Problem((*place, "do"), f"there is no action '{data['do']}'{suggestion(do, action_types())}")]
    try:
        return kind.model_validate({**data, "do": do}, context=names)
    except ValidationError as error:
        return explain(error, kind, place)


def parse_action(data: Any, names: Names | None = None) -> Action:
    action = read_action(as_data(data) if isinstance(data, Action) else data, names)
    if isinstance(action, list):
        raise BadInput(*map(str, action))
    return action


def as_data(action: Action) -> dict[str, Any]:
    """As it is written in a scenario or sent over HTTP."""
    return {"do": action.do, **action.model_dump(mode="json", exclude_unset=True)}
