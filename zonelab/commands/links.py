import asyncio
from typing import Annotated

import typer

from trunking.node.addresses import LOOPBACK
from trunking.node.client import Client
from zonelab.systems.server import LAB_PORT


def command(
    lab: Annotated[
        str, typer.Argument(metavar="[HOST:PORT]", help="The lab's HTTP port.")
    ] = f"{LOOPBACK}:{LAB_PORT}",
) -> None:
    """Print the links that open a running lab's console."""

    async def fetch() -> None:
        client = Client(lab)
        try:
            print((await client.get("/links"))["links"])
        finally:
            await client.close()

    asyncio.run(fetch())
