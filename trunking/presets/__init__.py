"""Ready-made systems. Each module here whose name has no underscore in front builds one."""

import pkgutil
from functools import cache
from importlib import import_module

from trunking.fleetmap.model import Fleetmap

DEFAULT = "wyoming"
NAMES = [m.name.replace("_", "-") for m in pkgutil.iter_modules(__path__) if not m.name.startswith("_")]


@cache
def build(name: str) -> Fleetmap:
    fleetmap: Fleetmap = import_module(f"{__name__}.{name.replace('-', '_')}").build()
    return fleetmap
