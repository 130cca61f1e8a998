"""Reading frequencies, and putting them on the channel raster. All results are in hertz."""

import re

from protocol.bandplan import is_vhf
from zonelab.importers import cells
from zonelab.importers.found import Site

_LOWEST, _HIGHEST = 100_000_000, 1_000_000_000
# Where trunked systems are licensed, in MHz.
_BANDS = ((136, 174), (216, 225), (380, 520), (758, 776), (794, 824), (851, 870), (896, 902), (935, 941))
_UHF_TOP = 600_000_000

_GROUPED_HERTZ = re.compile(r"\d{3}([,. '])\d{3}\1\d{3}")
_DECIMAL_COMMA = re.compile(r"(?<![\d.])(\d{3}),(?=\d)(?!\d+\.)")
_BEFORE_SUFFIX = re.compile(r" (?=(?:[km]?hz|[cad*])(?![a-z]))")
_FREQUENCY = re.compile(r"'?([\d.]+(?:e\+?\d+)?)(?:[km]?hz)?([cad*]?)")


def read_into(site: Site, *listed: str, control: bool = False) -> None:
    """Add cells' frequencies, in MHz, kHz or Hz. A `c` or `d` after one marks control, `a` a spare."""
    words = [word for cell in listed for word in _words(cell)]
    for word in sorted(words, key=lambda word: word.endswith("a")):
        match = _FREQUENCY.fullmatch(word)
        frequency = _hertz(match[1]) if match else None
        if match is None or frequency is None:
            site.warn(f"{cells.shown(word)} is left out: it is not a frequency from 100 to 1000 MHz")
        else:
            (site.control if control or match[2] else site.voice).append(_on_raster(site, frequency))


def _words(cell: str) -> list[str]:
    cell = _GROUPED_HERTZ.sub(lambda match: match[0].replace(match[1], ""), cell.lower())
    cell = _BEFORE_SUFFIX.sub("", _DECIMAL_COMMA.sub(r"\1.", cell))
    return [word for word in re.split(r"[\s,;|/]+", cell) if word]


def is_frequency(cell: str) -> bool:
    match = _FREQUENCY.fullmatch(cell.lower().replace(",", "."))
    return bool(match and _hertz(match[1]))


def megahertz(frequency: int) -> float:
    return frequency / 1_000_000


def _hertz(number: str) -> int | None:
    try:
        value = cells.decimal(number)
    except ValueError:
        return None
    return next((round(value * unit) for unit in (1e6, 1e3, 1) if _LOWEST <= value * unit <= _HIGHEST), None)


def _on_raster(site: Site, frequency: int) -> int:
    steps = (1_250,) if is_vhf(frequency) else (6_250, 2_500) if frequency < _UHF_TOP else (6_250,)
    nearest = min((round(frequency / step) * step for step in steps), key=lambda f: abs(f - frequency))
    if nearest != frequency:
        site.warn(f"{megahertz(frequency)} MHz is off the channel raster; using {megahertz(nearest)}")
    if not any(low <= megahertz(nearest) <= high for low, high in _BANDS):
        site.warn(f"{megahertz(nearest)} MHz is in no land mobile band and may be a typing error; kept")
    return nearest
