import json
import sys
from typing import Annotated

import typer


def command(
    system: Annotated[str, typer.Argument(metavar="SYSTEM", help="A fleetmap file, or a preset's name.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print the counts as JSON.")] = False,
) -> None:
    """Check a fleetmap, and report all its problems at once."""
    from trunking.files.document import Document
    from trunking.fleetmap.load import find_system, load_fleetmap, read_fleetmap

    found = find_system(system)
    if isinstance(found, str):
        fleetmap = load_fleetmap(found)
    else:
        document = Document.read(found)
        sys.stderr.writelines(f"warning: {warning}\n" for warning in document.warnings)
        fleetmap = read_fleetmap(document)
    counts = {key: len(getattr(fleetmap, key)) for key in ("sites", "talkgroups", "radios")}
    print(json.dumps(counts) if as_json else f"{system}: " + ", ".join(f"{n} {k}" for k, n in counts.items()))
