import sys
from pathlib import Path
from typing import Annotated

import typer

from trunking.errors import BadInput, suggestion
from trunking.outputs import check_outputs, write_output
from zonectl.records.database import reading
from zonelab.records.formats import FORMATS
from zonelab.records.reports import KINDS, USUAL, Reports

EXTENSIONS = {".txt": "text", ".csv": "csv", ".json": "json", ".html": "html", ".htm": "html"}


def command(
    records: Annotated[Path, typer.Argument(metavar="RECORDS", help="The file that --records named.")],
    kinds: Annotated[
        list[str] | None,
        typer.Argument(metavar="REPORT...", help=f"Of {', '.join(KINDS)}. By default, all but the last two."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="CSV, JSON or HTML, by its extension."),
    ] = None,
    form: Annotated[
        str | None, typer.Option("--format", metavar="|".join(FORMATS), help="Whatever the file's extension.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="The same as --format json.")] = False,
    since: Annotated[str | None, typer.Option(metavar="TIME", help="Such as 2026-01-05T06:30.")] = None,
    until: Annotated[str | None, typer.Option(metavar="TIME", help="Both are in the system's time.")] = None,
) -> None:
    """Report on airtime, busies, emergencies, visitors and outages, from a records file."""
    wanted = [kind.casefold() for kind in kinds or USUAL]
    if unknown := [kind for kind in wanted if kind not in KINDS]:
        hint = suggestion(unknown[0], KINDS) or f"; there are {', '.join(KINDS)}"
        raise BadInput(f"there is no report '{unknown[0]}'{hint}")
    form = "json" if as_json else form.casefold() if form else _format_of(output)
    if form not in FORMATS:
        raise BadInput(f"--format is one of {', '.join(FORMATS)}, not '{form}'")
    if output:
        check_outputs({"--output": output}, [records])
    with reading(records) as database:
        reports = Reports(database, records, since, until)
        text = FORMATS[form](reports.plan.system.name, {kind: getattr(reports, kind)() for kind in wanted})
    if output is None:
        sys.stdout.write(text)
    else:
        # Without the byte order mark, Excel reads a CSV file in the local code page.
        write_output(output, text.encode("utf-8-sig" if form == "csv" else "utf-8"))


def _format_of(output: Path | None) -> str:
    if output and output.suffix.casefold() not in EXTENSIONS:
        raise BadInput(f"{output}: a report's name ends in .csv, .json, .html or .txt")
    return EXTENSIONS[output.suffix.casefold()] if output else "text"
