"""Actions that the console sends, which must not leave a page waiting on a node that hangs."""

import asyncio
from collections.abc import Iterable

from trunking.actions.base import Action
from trunking.errors import CannotRun, ZoneError
from zonelab.systems.base import System

ANSWER_TIME = 10.0


async def send(system: System, action: Action) -> None:
    try:
        async with asyncio.timeout(ANSWER_TIME):
            await system.act(action)
    except TimeoutError:
        raise CannotRun(f"{action.do} got no answer from the {action.TARGET.value}") from None


async def try_each(system: System, actions: Iterable[Action]) -> list[str]:
    """Goes on past those that fail, and says why they did."""
    failures = []
    for action in actions:
        try:
            await send(system, action)
        except ZoneError as error:
            failures.append(str(error))
    return failures
