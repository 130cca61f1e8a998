import json
import os
from pathlib import Path
from typing import Annotated

import typer

from protocol.layout import MalformedError
from trunking.errors import BadInput
from zonelab.decoding.describe import Describer
from zonelab.decoding.hex_text import read_hex, regroup
from zonelab.signal.dibit_file import Summary, read_dibit_file

LONGEST_QUOTE = 80


def command(
    blocks: Annotated[
        list[str],
        typer.Argument(
            metavar="HEX|FILE",
            help="A TSBK (24 digits, or 20 without its CRC), an explicit grant (48), or a file of dibits.",
        ),
    ],
    inbound: Annotated[bool, typer.Option("--inbound", help="A radio sent them, not a site.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="One object a line: name and raw fields.")] = False,
) -> None:
    """Decode control channel messages, one to a line.

    Channels are shown as BAND-NUMBER, and with their frequency after that band's IDEN message.
    """
    describer, problems = Describer(), []
    files = [Path(text) for text in blocks if _names_a_file(text)]
    if 0 < len(files) < len(blocks):
        raise BadInput(f"{files[0]} is taken for a file: give either files or hex, not both")
    for path in files:
        _print_dibits(path, inbound, as_json)
    for place, text in regroup([] if files else blocks):
        for found in read_hex(text, inbound):
            if isinstance(found, MalformedError):
                quoted = text if len(text) <= LONGEST_QUOTE else f"{text[:LONGEST_QUOTE]}..."
                problems.append(f"{place} ({quoted!r}): {found}")
            elif as_json:
                print(json.dumps({"name": found.name, "fields": found.fields()}))
            else:
                print(describer.describe(found))
    if problems:
        raise BadInput(*problems)


def _names_a_file(text: str) -> bool:
    return "." in text or "/" in text or os.path.isfile(text)  # noqa: PTH113 - Path's raises at a long name


def _print_dibits(path: Path, inbound: bool, as_json: bool) -> None:
    describer = Describer()
    for heard in read_dibit_file(path, inbound):
        message = heard.message
        if as_json:
            print(
                json.dumps({"name": message.name, "fields": message.fields(), "nac": heard.nac, "t": heard.t})
            )
            continue
        if isinstance(message, Summary):
            shown = (f"{name}={value}" for name, value in message.fields().items() if name != "imbe")
            line = " ".join([message.name, *shown])
        else:
            line = describer.describe(message)
        print(f"{heard.t:9.3f} NAC {'---' if heard.nac is None else f'{heard.nac:03X}'} {line}")
