import time
from pathlib import Path
from typing import Annotated

import typer

from trunking.errors import BadInput
from trunking.fleetmap.write import fleetmap_yaml
from trunking.outputs import check_outputs, write_output
from zonectl.commands._session import CONTROLLER, ControllerOption
from zonectl.commands._view import View
from zonectl.records.database import reading
from zonectl.records.snapshot import stored_fleetmap


def command(
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="By default, standard output.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace a file that is there.")] = False,
    records: Annotated[
        Path | None, typer.Option(metavar="FILE", help="From these records, with no controller running.")
    ] = None,
    controller: ControllerOption = CONTROLLER,
) -> None:
    """Write the fleetmap, with the changes made since laid over it."""
    if output and output.exists() and not force:
        raise BadInput(f"{output} is there already; add --force to replace it")
    if output and records and output.resolve() == records.resolve():
        raise BadInput(f"{output} is the records file itself")
    if output and not (output.is_file() and output.suffix.casefold() in (".yaml", ".yml")):
        check_outputs({"--output": output})  # --force is for an earlier fleetmap, and never for records
    if records:
        with reading(records) as database:
            fleetmap = stored_fleetmap(database, records, time.time())
    else:
        fleetmap = View(controller).fleetmap
    text = fleetmap_yaml(fleetmap, "Exported by zonectl, with the changes that were made while it ran.")
    if output:
        write_output(output, text.encode())
    else:
        print(text, end="")
