import json
from typing import Annotated

import typer

from protocol.layout import MalformedError
from trunking.errors import BadInput
from zonelab.decoding.describe import Describer
from zonelab.decoding.hex_text import read_hex, regroup

LONGEST_QUOTE = 80


def command(
    blocks: Annotated[
        list[str],
        typer.Argument(
            metavar="HEX", help="A TSBK (24 digits, or 20 without its CRC) or an explicit grant (48)."
        ),
    ],
    inbound: Annotated[bool, typer.Option("--inbound", help="A radio sent them, not a site.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="One object a line: name and raw fields.")] = False,
) -> None:
    """Decode control channel messages, one to a line.

    Channels are shown as BAND-NUMBER, and with their frequency after that band's IDEN message.
    """
    describer, problems = Describer(), []
    for place, text in regroup(blocks):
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
