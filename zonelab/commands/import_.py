import json
import sys
from enum import StrEnum
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import typer

from trunking.errors import BadInput
from zonelab.commands._counts import counted


class ListOf(StrEnum):
    TALKGROUPS = "talkgroups"
    RADIOS = "radios"


def command(
    files: Annotated[list[Path], typer.Argument(help="The files of one system, in any order.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The fleetmap to write.")],
    force: Annotated[bool, typer.Option("--force", help="Overwrite the fleetmap if it exists.")] = False,
    name: Annotated[str | None, typer.Option(help="The system's name.")] = None,
    list_of: Annotated[
        ListOf | None, typer.Option(help="What a bare list of IDs and names holds, if it is misjudged.")
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(help="The files' code page, such as cp1250, if it is misjudged.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the counts and warnings as JSON.")] = False,
) -> None:
    """Make a fleetmap from the files that you have.

    Reads RadioReference exports, trunk-recorder, OP25, SDRTrunk and dvmhost files, and radio lists as CSV or
    xlsx. The kind is told from the content. Each row that is skipped or mended gets a warning.
    """
    from zonelab.importers.convert import import_files

    _check_output(output, files, force)
    imported = import_files(files, name, list_of.value if list_of else None, encoding)
    _write(output, imported.text)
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


def _check_output(output: Path, files: list[Path], force: bool) -> None:
    if not output.parent.is_dir():
        raise BadInput(f"{output}: there is no folder {output.parent}")
    if not output.exists():
        return
    if not output.is_file():
        raise BadInput(f"{output}: not a file; name the fleetmap to write")
    if any(file.exists() and output.samefile(file) for file in files):
        raise BadInput(f"{output}: this is one of the files to read; write the fleetmap elsewhere")
    if not force:
        raise BadInput(f"{output}: already exists; give --force to overwrite it")


def _write(output: Path, text: str) -> None:
    """All or nothing, so that a full disk does not cost the old fleetmap."""
    target = output.resolve()
    with TemporaryDirectory(dir=target.parent) as folder:
        draft = Path(folder, target.name)
        draft.write_text(text, encoding="utf-8")
        draft.replace(target)
