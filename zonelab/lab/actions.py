"""The common actions as typed methods. `do` reaches all the others."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Generator, Sequence
from typing import Any, Literal

from trunking import schema
from trunking.actions.faults import Direction
from trunking.errors import BadInput

Ref = int | str  # an ID or a name
Seconds = float | str  # or text such as "250ms"
Names = str | Sequence[str]
Count = int | Literal["all"]


def seconds(span: Seconds) -> float:
    try:
        return schema.seconds(span)
    except ValueError as error:
        raise BadInput(str(error)) from None


class Fault:
    """Await it to break something for good, or use `async with` to have it repaired after the block."""

    def __init__(self, lab: "Actions", do: str, keys: dict[str, Any], undo: str, *shared: str) -> None:
        self._lab, self._do, self._keys = lab, do, keys
        self._undo, self._undo_keys = undo, {key: keys[key] for key in shared}
        self._used = self._in_block = False

    def __await__(self) -> Generator[Any, None, None]:
        return self._make().__await__()

    async def __aenter__(self) -> None:
        self._in_block = True
        await self._make()

    async def _make(self) -> None:
        self._used = True
        await self._lab.do(self._do, **self._keys)
        if self._keys.get("site") is not None:  # so that one site is one, however it was written
            self._keys["site"] = self._lab._site_name(self._keys["site"])
        self._lab.faults.append(self)

    async def __aexit__(self, *exception: object) -> None:
        await self.repair()

    async def repair(self) -> None:
        self._lab.faults.remove(self)
        await self._lab.do(self._undo, **self._undo_keys)
        # One repair undoes all the faults of its kind, so those of an outer block are made again.
        for other in self._lab.faults:
            if other._undo == self._undo and other._lasts and other._overlaps(self):
                sites = {"site": self._keys["site"]} if self._keys.get("site") else {}
                await self._lab.do(other._do, **other._keys | sites)

    @property
    def _lasts(self) -> bool:
        return self._in_block and self._keys.get("count", "all") == "all"

    def _overlaps(self, other: "Fault") -> bool:
        pairs = ((self._keys.get(key), other._keys.get(key)) for key in ("site", "frequency"))
        return all(None in pair or pair[0] == pair[1] for pair in pairs)

    def __del__(self) -> None:
        if not self._used:
            warnings.warn(f"lab.{self._do}() needs `await` or `async with`", RuntimeWarning, stacklevel=2)


class Actions(ABC):
    faults: list[Fault]  # those not yet repaired

    @abstractmethod
    async def do(self, action: str, /, **keys: Any) -> Any: ...

    @abstractmethod
    def _site_name(self, site: Ref) -> str: ...

    async def power_on(self, radio: Ref, *, near: Ref | None = None, talkgroup: Ref | None = None) -> None:
        """With `near` and `talkgroup`, an ID that no radio has yet brings a new one."""
        await self.do("power_on", radio=radio, near=near, talkgroup=talkgroup)

    async def power_off(self, radio: Ref) -> None:
        await self.do("power_off", radio=radio)

    async def select(self, radio: Ref, talkgroup: Ref) -> None:
        await self.do("select", radio=radio, talkgroup=talkgroup)

    async def ptt(self, radio: Ref, duration: Seconds | None = None) -> None:
        """Key up, and talk that long from the talk permit, or until `release_ptt`. It returns at once."""
        await self.do("ptt", radio=radio, duration=duration)

    async def release_ptt(self, radio: Ref) -> None:
        await self.do("release_ptt", radio=radio)

    async def emergency(self, radio: Ref) -> None:
        await self.do("emergency", radio=radio)

    async def clear_emergency(self, radio: Ref) -> None:
        await self.do("clear_emergency", radio=radio)

    async def move(self, radio: Ref, near: Ref) -> None:
        await self.do("move", radio=radio, near=near)

    async def inject(self, site: Ref, message: str, **fields: Ref) -> None:
        """Put a TSBK on a site's control channel. Fields that are left out are 0."""
        await self.do("inject", site=site, message=message, fields=fields)

    async def restore_link(self, site: Ref) -> None:
        await self.do("restore_link", site=site)

    async def restore_site(self, site: Ref) -> None:
        await self.do("restore_site", site=site)

    async def restore_channel(self, site: Ref, frequency: float) -> None:
        await self.do("restore_channel", site=site, frequency=frequency)

    async def restore_controller(self) -> None:
        await self.do("restore_controller")

    async def clear_faults(self, site: Ref | None = None) -> None:
        """End each `drop`, `delay`, `repeat` and `corrupt`."""
        await self.do("clear_faults", site=site)

    def cut_link(self, site: Ref, direction: Direction = "both") -> Fault:
        return Fault(self, "cut_link", {"site": site, "direction": direction}, "restore_link", "site")

    def failsoft(self, site: Ref) -> Fault:
        return Fault(self, "failsoft", {"site": site}, "restore_site", "site")

    def fail_site(self, site: Ref) -> Fault:
        return Fault(self, "fail_site", {"site": site}, "restore_site", "site")

    def fail_channel(self, site: Ref, frequency: float) -> Fault:
        keys = {"site": site, "frequency": frequency}
        return Fault(self, "fail_channel", keys, "restore_channel", *keys)

    def fail_controller(self) -> Fault:
        return Fault(self, "fail_controller", {}, "restore_controller")

    def impair(
        self,
        site: Ref | None = None,
        *,
        path: Literal["both", "link", "air"] = "both",
        direction: Direction = "both",
        loss: float = 0,
        delay: Seconds = 0,
        jitter: Seconds = 0,
        repeat: float = 0,
        reorder: float = 0,
    ) -> Fault:
        where = {"site": site, "path": path, "direction": direction}
        how = {"loss": loss, "delay": delay, "jitter": jitter, "repeat": repeat, "reorder": reorder}
        return Fault(self, "impair", where | how, "impair", *where)

    def drop(self, message: Names, *, site: Ref | None = None, count: Count = 1, **keys: Any) -> Fault:
        """`keys` are the action's others, such as `radio`, `talkgroup` and `direction`."""
        return self._spoil("drop", message, site, count, keys)

    def delay(
        self, message: Names, by: Seconds, *, site: Ref | None = None, count: Count = 1, **keys: Any
    ) -> Fault:
        return self._spoil("delay", message, site, count, {"by": by, **keys})

    def repeat(self, message: Names, *, site: Ref | None = None, count: Count = 1, **keys: Any) -> Fault:
        return self._spoil("repeat", message, site, count, keys)

    def corrupt(self, message: Names, *, site: Ref | None = None, count: Count = 1, **keys: Any) -> Fault:
        return self._spoil("corrupt", message, site, count, keys)

    def _spoil(self, do: str, message: Names, site: Ref | None, count: Count, keys: dict[str, Any]) -> Fault:
        return Fault(
            self, do, {"message": message, "site": site, "count": count, **keys}, "clear_faults", "site"
        )
