import json
from enum import StrEnum
from typing import Annotated

import typer

from zonelab.scenario.schema import SCHEMAS


class Kind(StrEnum):
    FLEETMAP = "fleetmap"
    SCENARIO = "scenario"
    EVENT = "event"


def command(
    kind: Annotated[Kind, typer.Argument(case_sensitive=False)],
) -> None:
    """Print the JSON Schema of a fleetmap, a scenario or an event."""
    print(json.dumps(SCHEMAS[kind](), indent=1))
