"""What the administrator's commands share: their options, and one talk with a running controller or lab."""

import asyncio
import getpass
import json
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Annotated, Any, TypeVar

import typer

from trunking.actions import parse_action
from trunking.errors import BadInput
from trunking.events.base import Event
from trunking.node.addresses import CONTROLLER_PORT, LAB_PORT, LOOPBACK, endpoint
from trunking.node.client import Client
from trunking.tables import printable, table_text

T = TypeVar("T")
E = TypeVar("E", bound=Event)
CONTROLLER = f"{LOOPBACK}:{CONTROLLER_PORT}"
LAB = f"{LOOPBACK}:{LAB_PORT}"

ControllerOption = Annotated[
    str,
    typer.Option(
        "--controller",
        "-c",
        envvar="ZONECTL_CONTROLLER",
        metavar="HOST:PORT",
        help="The controller's management port, or a lab's.",
    ),
]
LabOption = Annotated[
    str, typer.Option("--lab", envvar="ZONECTL_LAB", metavar="HOST:PORT", help="The lab's HTTP port.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]
ByOption = Annotated[
    str | None, typer.Option("--by", metavar="NAME", help="For the audit trail. By default, your login name.")
]
RadioArgument = Annotated[str, typer.Argument(metavar="RADIO", help="An alias or an ID.")]
TalkgroupArgument = Annotated[str, typer.Argument(metavar="TALKGROUP", help="A name or an ID.")]


def talk(address: str, job: Callable[[Client], Awaitable[T]], default_port: int = CONTROLLER_PORT) -> T:
    async def run() -> T:
        client = Client(address if "://" in address else "{}:{}".format(*endpoint(address, default_port)))
        try:
            return await job(client)
        finally:
            await client.close()

    return asyncio.run(run())


def signed(by: str | None) -> str:
    with suppress(KeyError, OSError):  # a container's user may have no name
        return by or getpass.getuser()
    return "unnamed"


def given(**keys: Any) -> dict[str, Any]:
    """The options that were given."""
    return {key: value for key, value in keys.items() if value is not None and value != []}


def cleared(keys: list[str] | None, blanks: dict[str, Any]) -> dict[str, Any]:
    names = [key.replace("-", "_") for key in keys or ()]
    if wrong := [name for name in names if name not in blanks]:
        raise BadInput(f"--clear takes {', '.join(blanks)}, not '{wrong[0]}'")
    return {name: blanks[name] for name in names}


def act(address: str, do: str, by: str | None, default_port: int = CONTROLLER_PORT, /, **keys: Any) -> Any:
    action = parse_action({"do": do, "by": signed(by), **keys})
    return talk(address, lambda client: client.act(action), default_port)


def act_and_wait(
    address: str, do: str, by: str | None, radio: str, answer: type[E], timeout: float
) -> E | None:
    """Give a radio an order, and wait for the event that answers it."""
    action = parse_action({"do": do, "by": signed(by), "radio": radio})

    async def job(client: Client) -> E | None:
        since = (await client.get("/about"))["events"]
        result = await client.act(action)
        with suppress(TimeoutError):
            async with asyncio.timeout(timeout if result["registered"] else 0):
                async for batch in client.events(since, [str(answer.__struct_config__.tag)]):
                    for event in batch:
                        if type(event) is answer and event.as_dict()["radio"] == result["radio"]:
                            return event
        return None

    return talk(address, job)


def show(data: Any, as_json: bool, nothing: str = "none") -> None:
    print(json.dumps(data, indent=1) if as_json else table_text(data, nothing))


def say(text: str) -> None:
    print(printable(text))
