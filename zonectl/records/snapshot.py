"""The merged fleetmap that a records file describes, with no controller running."""

import sqlite3
from pathlib import Path

from pydantic import ValidationError

from trunking.errors import BadInput
from trunking.fleetmap.model import Fleetmap
from trunking.fleetmap.plan import Plan
from trunking.node.core import Boot
from zonectl.controller import Controller
from zonectl.records.keeper import stored_rows


def stored_fleetmap(database: sqlite3.Connection, path: Path, unix_time: float) -> Fleetmap:
    """The fleetmap that the controller last ran with, and the changes that still stand at that time."""
    row = database.execute("SELECT fleetmap FROM system").fetchone()
    if row is None:
        raise BadInput(f"{path}: nothing has been recorded in it")
    try:
        controller = Controller(Plan(Fleetmap.model_validate_json(row[0])), Boot(calendar=unix_time))
    except ValidationError:
        raise BadInput(f"{path}: this release cannot read the fleetmap in it") from None
    controller.restore(stored_rows(database))
    controller.wake(0.0)
    return Fleetmap.model_validate(controller.merged_fleetmap())
