import json
import os
from pathlib import Path
from typing import Annotated

import typer

from protocol.layout import MalformedError
from trunking.errors import BadInput
from zonelab.capture.pcap import is_capture
from zonelab.decoding.captures import capture_lines
from zonelab.decoding.describe import Describer
from zonelab.decoding.hex_text import read_hex, regroup
from zonelab.signal.dibit_file import Summary, read_dibit_file

LONGEST_QUOTE = 80


def command(
    blocks: Annotated[
        list[str],
        typer.Argument(
            metavar="HEX|FILE",
            help="A TSBK (24 digits, or 20 without its CRC), an explicit grant (48), a file of dibits, "
            "or a pcap or pcapng capture. - is a capture on standard input.",
        ),
    ],
    inbound: Annotated[bool, typer.Option("--inbound", help="A radio sent them, not a site.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="One object a line: name and raw fields.")] = False,
) -> None:
    """Decode messages from hex, dibits or a packet capture, one to a line.

    Channels are shown as BAND-NUMBER, and with their frequency after that band's IDEN message.
    """
    describer, problems = Describer(), []
    files = [Path(text) for text in blocks if _names_a_file(text)]
    if 0 < len(files) < len(blocks):
        raise BadInput(f"{files[0]} is taken for a file: give either files or hex, not both")
    for path in files:
        _print_file(path, inbound, as_json)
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
    return text == "-" or "." in text or "/" in text or os.path.isfile(text)  # noqa: PTH113 - Path's raises at a long name


def _print_file(path: Path, inbound: bool, as_json: bool) -> None:
    try:
        file = open(0, "rb", closefd=False) if str(path) == "-" else path.open("rb")  # noqa: SIM115
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}") from None
    with file:
        # A pipe cannot be opened again as dibits, and a file that is named as a capture is meant to be one.
        if path.is_file() and not is_capture(file.peek(4)) and "cap" not in path.suffix.lower():
            _print_dibits(path, inbound, as_json)
            return
        for line in capture_lines(file, str(path), as_json):
            print(line, flush=not file.seekable())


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
