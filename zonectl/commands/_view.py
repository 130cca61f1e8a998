"""A running controller's state, with the fleetmap that gives its numbers names."""

from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from trunking.actions.administration import GetFleetmap
from trunking.errors import BadInput
from trunking.fleetmap.model import Fleetmap
from trunking.fleetmap.plan import Names
from trunking.node.client import Client
from trunking.times import stamp
from zonectl.commands._session import talk


class View:
    def __init__(self, address: str, detail: bool = False) -> None:
        async def fetch(client: Client) -> tuple[dict[str, Any], Any]:
            state = await client.state(detail)
            if "controller" not in state:
                raise BadInput(f"{client.url} is not the port of a controller or a lab")
            return state, await client.act(GetFleetmap())

        state, fleetmap = talk(address, fetch)
        self.state: dict[str, Any] = state["controller"]
        self.uptime: float = state["t"]
        self.fleetmap = Fleetmap.model_validate(fleetmap)
        self.names = Names(self.fleetmap)
        self._aliases = {radio.id: radio.alias for radio in self.fleetmap.radios}
        self._aliases |= {console.id: console.name for console in self.fleetmap.consoles}
        self._talkgroups = {talkgroup.id: talkgroup.name for talkgroup in self.fleetmap.talkgroups}

    def radio(self, number: int | None) -> dict[str, Any]:
        return {"radio": number, "alias": self._aliases.get(number or 0)}

    def talkgroup(self, number: int | None) -> dict[str, Any]:
        return {"talkgroup": number, "name": self._talkgroups.get(number or 0)}

    def local(self, time: str) -> str:
        """The controller gives times in UTC. A table has them in the system's zone, as reports do."""
        return stamp(datetime.fromisoformat(time).timestamp(), ZoneInfo(self.fleetmap.system.time_zone))

    def access_table(self) -> list[dict[str, Any]]:
        grants = self.named(self.state["access"])
        return [
            {
                **grant,
                "sites": "statewide" if grant["sites"] is None else grant["sites"],
                "until": self.local(grant["until"]),
            }
            for grant in grants
        ]

    def named(self, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
        """With an alias after each radio, and a name after each talkgroup."""
        namers = {"radio": self.radio, "talkgroup": self.talkgroup}
        namers["talker"] = lambda number: {"talker": number, "alias": self._aliases.get(number or 0)}
        return [
            {
                name: item
                for key, value in row.items()
                for name, item in (namers[key](value) if key in namers else {key: value}).items()
            }
            for row in rows
        ]
