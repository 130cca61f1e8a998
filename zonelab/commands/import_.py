import json
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from trunking.errors import BadInput
from trunking.outputs import check_place, replacing
from zonelab.commands._counts import counted


class ListOf(StrEnum):
    TALKGROUPS = "talkgroups"
    RADIOS = "radios"


def command(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="The files of one system, in any order.")
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FLEETMAP", help="The fleetmap to write.")
    ],
    force: Annotated[bool, typer.Option("--force", help="Overwrite the fleetmap if it exists.")] = False,
    name: Annotated[str | None, typer.Option(help="The system's name.")] = None,
    list_of: Annotated[
        ListOf | None, typer.Option(help="What a bare list of IDs and names holds, if it is misjudged.")
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(help="The code page of files that are not Unicode, such as cp1250.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the counts and warnings as JSON.")] = False,
) -> None:
    """Make a fleetmap from the files that you have.

    Reads RadioReference exports, trunk-recorder, OP25, SDRTrunk and dvmhost files, and radio lists as CSV or
    xlsx. The kind is told from the content. Each row that is skipped or mended gets a warning.
    """
    from zonelab.importers.convert import import_files

    check_place("--output", output, files)
    if output.is_file() and not force:
        raise BadInput(f"{output}: already exists; give --force to overwrite it")
    imported = import_files(files, name, list_of.value if list_of else None, encoding)
    with replacing(output) as draft:
        draft.write_text(imported.text, encoding="utf-8")
    sys.stderr.writelines(f"warning: {warning}\n" for warning in imported.warnings)
    if as_json:
        kinds = [{"file": file, "kind": kind} for file, kind in imported.kinds.items()]
        warnings = [warning._asdict() for warning in imported.warnings]
        print(json.dumps({**imported.counts, "files": kinds, "warnings": warnings}))
        return
    for file, kind in imported.kinds.items():
        print(f"Read {file} ({kind})")
    counts = {**imported.counts, "warnings": len(imported.warnings)}
    print(f"Wrote {output}: {counted(counts)}")
    if lacking := [section for section in ("sites", "talkgroups") if not imported.counts[section]]:
        print(f"The files have no {' or '.join(lacking)}, so it has marked defaults for those.")
