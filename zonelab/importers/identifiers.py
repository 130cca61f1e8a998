"""A system's NAC, WACN and system ID, as files give them. Each reader raises ValueError with the cause."""

from zonelab.importers import cells
from zonelab.importers.found import Site

# Zero means "not given" to OP25; the other two tell a receiver to accept any NAC.
_NO_NAC = (0, 0xF7E, 0xF7F)


def hex_identifier(digits: int, cell: str) -> int:
    value = cells.hexadecimal(cell)
    if value >= 16**digits:
        raise ValueError(f"{cells.shown(cell)} is more than {digits} hexadecimal digits")
    return value


def nac(cell: str) -> int | None:
    value = hex_identifier(3, cell)
    return None if value in _NO_NAC else value


def programmed_nac(site: Site, cell: str) -> int | None:
    """OP25 and trunk-recorder take bare digits as decimal, though people mean them as hexadecimal."""
    if not cell.isdecimal():
        return nac(cell)
    value = nac(f"{cells.whole(cell):#x}")
    if value and value > 9:
        site.warn(f"the NAC {cell} is read as decimal, so 0x{value:X}; write 0x{cell} if it is hexadecimal")
    return value
