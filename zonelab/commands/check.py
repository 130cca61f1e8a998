import json
from pathlib import Path
from typing import Annotated

import typer

from trunking.files.document import Document
from trunking.fleetmap.load import find_system, load_fleetmap, read_fleetmap
from trunking.fleetmap.model import Fleetmap
from zonelab.commands._counts import counted
from zonelab.scenario.load import is_scenario, load_scenario, named_scenarios


def command(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A fleetmap or a scenario, or the name of a built-in one.")
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print the counts as JSON.")] = False,
) -> None:
    """Check a fleetmap or a scenario, and report all its problems at once."""
    counts = _checked_counts(file)
    print(json.dumps(counts) if as_json else f"{file}: {counted(counts)}")


def _checked_counts(file: str) -> dict[str, int]:
    built_in = None if Path(file).is_file() else named_scenarios().get(file.casefold())
    found = built_in or find_system(file)
    if isinstance(found, str):
        return _counts(load_fleetmap(found))
    document = Document.read(found)
    if not is_scenario(document.data):
        return _counts(read_fleetmap(document))
    scenario = load_scenario(found)
    steps = {"steps": len(scenario.steps), "expectations": len(scenario.expectations)}
    return _counts(scenario.plan.fleetmap) | steps


def _counts(fleetmap: Fleetmap) -> dict[str, int]:
    return {key: len(getattr(fleetmap, key)) for key in ("sites", "talkgroups", "radios")}
