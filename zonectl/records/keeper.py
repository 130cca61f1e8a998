"""Ties nodes to a records file: what they stored is read back, and what they do from now is written."""

import asyncio
import json
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Annotated, Any

import msgspec
import structlog
import typer

from trunking.errors import CannotRun
from trunking.events import calls, dispatch
from trunking.events.administration import Audited, RecordsState
from trunking.events.base import Event
from trunking.events.sites import ControllerState
from trunking.fleetmap.plan import Plan
from trunking.times import stamp
from zonectl.controller import AUDIT_KEPT, Controller
from zonectl.records.database import explained, open_to_write, sole_controller
from zonectl.records.writer import Writer
from zonectl.stored import Row, Value
from zonectl.watched import WatchedNode

CALL_LOG: tuple[type[Event], ...] = (
    ControllerState,
    calls.Affiliated,
    calls.Deregistered,
    calls.CallGranted,
    calls.CallQueued,
    calls.CallDequeued,
    calls.CallDenied,
    calls.CallJoined,
    calls.CallLeft,
    calls.TalkEnded,
    calls.CallEnded,
    calls.EmergencyCleared,
    dispatch.ConsoleAlarm,
    dispatch.EmergencyAcknowledged,
)
DISPATCH_LOG: tuple[type[Event], ...] = (
    dispatch.Patched,
    dispatch.Unpatched,
    dispatch.EmergencyTrafficOnly,
    dispatch.Paged,
    dispatch.StationAlerted,
    dispatch.PageAcknowledged,
    dispatch.UnitStatus,
    dispatch.Prompt,
    dispatch.TacticalAssigned,
    dispatch.TacticalBooked,
    dispatch.BookingEnded,
    dispatch.IncidentClosed,
    dispatch.Recorded,
    dispatch.DrillStarted,
    dispatch.DrillEnded,
)

RecordsOption = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="Keep changes, calls and outages in this SQLite file, across restarts."
    ),
]

log = structlog.get_logger()


def stored_rows(database: sqlite3.Connection) -> list[Row]:
    rows = database.execute("SELECT kind, key, value FROM provisioning ORDER BY rowid")
    return [(kind, key, msgspec.json.decode(value, type=Value)) for kind, key, value in rows]


def audit_trail(database: sqlite3.Connection, last: int = -1, calendar: float = 0.0) -> list[Audited]:
    rows = database.execute("SELECT at, who, action, keys FROM audit ORDER BY id DESC LIMIT ?", (last,))
    return [
        Audited(at - calendar, who, action, msgspec.json.decode(keys, type=dict[str, Any]), stamp(at))
        for at, who, action, keys in reversed(rows.fetchall())
    ]


class Keeper:
    """Follow each node, then `start`. Until then `database` may be read."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._stack = ExitStack()
        self.database = self._stack.enter_context(closing(open_to_write(path)))
        self.writer = Writer(self.database, path)
        self._action_wrote = False

    def start(self) -> None:
        self.writer.start()

    def close(self) -> None:
        with self._stack:
            self.writer.close()

    def follow(self, node: WatchedNode) -> None:
        """Keeps its audit trail and its dispatch log."""
        calendar = node.boot.calendar

        def audit(entry: Audited) -> None:
            sql = "INSERT INTO audit (at, who, action, keys) VALUES (?, ?, ?, ?)"
            self.writer.put(sql, calendar + entry.t, entry.by, entry.action, json.dumps(entry.keys))

        node.acting = self._acting
        node.watch(Audited, audit)
        self._log(node, "dispatch_log", DISPATCH_LOG)

    def follow_controller(self, controller: Controller) -> None:
        self._stack.enter_context(sole_controller(self.path))
        with explained(self.path):
            rows = stored_rows(self.database)
            controller.audit += audit_trail(self.database, AUDIT_KEPT, controller.boot.calendar)
        self.follow(controller)
        self.keep_fleetmap(controller.plan, replace=True)
        append = self._log(controller, "call_log", CALL_LOG)
        if controller.zone:
            append(ControllerState(controller.now, True))  # which tells a report that a new run begins
        controller.records, controller.stored.on_put = self.writer.status, self._store
        for warning in controller.restore(rows):
            log.warning("the fleetmap and the records disagree", file=str(self.path), detail=warning)

    def keep_fleetmap(self, plan: Plan, replace: bool) -> None:
        """So that a report needs only the file."""
        text = plan.fleetmap.model_dump_json(exclude_unset=True)
        self.writer.put(f"INSERT OR {'REPLACE' if replace else 'IGNORE'} INTO system VALUES (1, ?)", text)

    def _log(self, node: WatchedNode, table: str, kinds: tuple[type[Event], ...]) -> Callable[[Event], None]:
        append = self.writer.log(table, node.boot.calendar)
        for kind in kinds:
            node.watch(kind, append)
        return append

    def _store(self, kind: str, key: str, value: Value | None) -> None:
        if value is None:
            self.writer.put("DELETE FROM provisioning WHERE kind = ? AND key = ?", kind, key)
        else:
            self.writer.put(
                "INSERT OR REPLACE INTO provisioning VALUES (?, ?, ?)", kind, key, json.dumps(value)
            )

    @contextmanager
    def _acting(self) -> Iterator[None]:
        with self.writer.together:
            before = self.writer.count
            yield
            self._action_wrote = self.writer.count != before

    # In real time.

    async def after_action(self) -> None:
        """Holds back the answer to the action that has just been done, until its changes are on the disk."""
        if self._action_wrote:
            try:
                await asyncio.wrap_future(self.writer.written())
            except CannotRun as error:
                raise CannotRun(
                    f"{error}. The change is in effect, but a restart before this is mended will lose it"
                ) from None

    def report_to(self, listeners: list[Callable[[list[Event]], None]], clock: Callable[[], float]) -> None:
        """Say when writing fails, and when it works again."""
        loop = asyncio.get_running_loop()

        def publish(error: str | None) -> None:
            if error:
                log.error("records are held in memory, and calls go on", cause=error)
            for listener in listeners:
                listener([RecordsState(round(clock(), 6), error)])

        def hand_over(error: str | None) -> None:
            if not loop.is_closed():
                loop.call_soon_threadsafe(publish, error)

        self.writer.on_status = hand_over
