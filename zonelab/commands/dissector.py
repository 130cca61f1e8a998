from pathlib import Path
from typing import Annotated

import typer

from trunking.outputs import check_outputs, write_output
from zonelab.capture.dissector import dissector


def command(
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="By default, standard output.")
    ] = None,
) -> None:
    """Write the Wireshark dissector for this release's datagrams.

    Put it in Wireshark's folder of personal Lua plugins, or give it to tshark with -X lua_script:FILE.
    """
    if output is None:
        print(dissector(), end="")
        return
    check_outputs({"--output": output})
    write_output(output, dissector().encode())
