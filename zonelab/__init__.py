"""Runs whole systems. `Lab` is the way in from Python."""

# pytest imports this package in every run, for the plugin, so it loads nothing until it is asked.

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from trunking.errors import BadInput, CannotRun
    from zonelab.lab.api import Lab
    from zonelab.lab.journal import ExpectationFailed
    from zonelab.lab.programs import Program

__all__ = ["BadInput", "CannotRun", "ExpectationFailed", "Lab", "Program"]

_HOMES = {
    "BadInput": "trunking.errors",
    "CannotRun": "trunking.errors",
    "ExpectationFailed": "zonelab.lab.journal",
    "Lab": "zonelab.lab.api",
    "Program": "zonelab.lab.programs",
}

if not TYPE_CHECKING:  # or else a checker would take any name for a good one

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'zonelab' has no attribute '{name}'")
        return getattr(import_module(_HOMES[name]), name)
