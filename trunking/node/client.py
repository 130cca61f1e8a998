"""The other end of a management port."""

import os
from collections.abc import AsyncIterator, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import aiohttp
import msgspec

from trunking.actions import as_data
from trunking.actions.base import Action
from trunking.errors import BadInput, CannotRun
from trunking.events import decode_lines
from trunking.events.base import Event
from trunking.node.secrets import TOKEN, secret

TIMEOUT = 120.0


class Client:
    def __init__(self, address: str, token: str | None = None) -> None:
        """`address` is `HOST:PORT` or a URL. The token is by default that in the environment."""
        self.url = (address if "://" in address else f"http://{address}").rstrip("/")
        token = secret(TOKEN) if token is None else token
        self._session = aiohttp.ClientSession(
            headers={"Authorization": f"Bearer {token}"} if token else {},
            connector=aiohttp.TCPConnector(use_dns_cache=False),
            timeout=aiohttp.ClientTimeout(total=TIMEOUT, sock_connect=2),
        )

    async def close(self) -> None:
        await self._session.close()

    @contextmanager
    def _reaching(self) -> Iterator[None]:
        try:
            yield
        except aiohttp.InvalidURL:
            raise BadInput(f"'{self.url}' is not an address; write HOST:PORT") from None
        except (aiohttp.ClientError, TimeoutError) as error:
            cause = os.strerror(number) if (number := getattr(error, "errno", 0) or 0) > 0 else str(error)
            raise CannotRun(f"no answer from {self.url}: {cause or 'timed out'}") from None
        except msgspec.DecodeError:
            raise CannotRun(f"{self.url} does not answer as a management port of this release does") from None

    async def _check(self, response: aiohttp.ClientResponse) -> None:
        if response.status != 200:
            body = msgspec.json.decode(await response.read(), type=dict[str, Any])
            cause = str(body.get("error", response.reason))
            raise BadInput(cause) if response.status == 400 else CannotRun(f"{self.url}: {cause}")

    async def request(self, method: str, path: str, data: Any = None, **query: str) -> Any:
        with self._reaching():
            async with self._session.request(method, self.url + path, json=data, params=query) as response:
                await self._check(response)
                return msgspec.json.decode(await response.read())

    async def get(self, path: str, **query: str) -> Any:
        return await self.request("GET", path, **query)

    async def act(self, action: Action) -> Any:
        return (await self.request("POST", "/actions", as_data(action)))["result"]

    async def state(self, detail: bool = False) -> dict[str, Any]:
        state: dict[str, Any] = await self.get("/state", detail=str(detail))
        return state

    async def events(self, since: int, only: Iterable[str] = ()) -> AsyncIterator[list[Event]]:
        """Batches of events, until the node stops."""
        query, unending = {"since": str(since), "only": ",".join(only)}, aiohttp.ClientTimeout(sock_connect=2)
        with self._reaching():
            async with self._session.get(self.url + "/events", params=query, timeout=unending) as response:
                await self._check(response)
                rest = b""
                async for chunk in response.content.iter_any():
                    lines, _, rest = (rest + chunk).rpartition(b"\n")
                    if lines:
                        yield decode_lines(lines)
