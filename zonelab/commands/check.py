import json
from typing import Annotated

import typer


def command(
    system: Annotated[str, typer.Argument(help="A fleetmap file or a preset's name.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print the counts as JSON.")] = False,
) -> None:
    """Check a fleetmap, and report all its problems at once."""
    from trunking.fleetmap.load import load_fleetmap

    fleetmap = load_fleetmap(system)
    counts = {key: len(getattr(fleetmap, key)) for key in ("sites", "talkgroups", "radios")}
    print(json.dumps(counts) if as_json else f"{system}: " + ", ".join(f"{n} {k}" for k, n in counts.items()))
