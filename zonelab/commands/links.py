from typing import Annotated

import typer

from trunking.node.addresses import LAB_PORT
from zonectl.commands._session import LAB, talk


def command(
    lab: Annotated[
        str, typer.Argument(metavar="[HOST:PORT]", envvar="ZONECTL_LAB", help="The lab's HTTP port.")
    ] = LAB,
) -> None:
    """Print the links that open a running lab's console."""
    print(talk(lab, lambda client: client.get("/links"), LAB_PORT)["links"])
