"""Tables of sites: RadioReference's export, OP25's trunk.tsv, and sheets like them."""

import re
from collections.abc import Callable
from functools import partial

from zonelab.importers import cells, frequencies
from zonelab.importers.columns import Columns
from zonelab.importers.found import Companion, Site, Source
from zonelab.importers.identifiers import hex_identifier, nac, programmed_nac
from zonelab.importers.records import Record, records
from zonelab.importers.rows import Row

KM_PER_MILE = 1.609344
_MAX_RANGE_KM = 1000
_IDENTITY = ("id", "hex", "name", "nac", "latitude")
_RFSS_AND_ID = re.compile(r"(\d{1,3})-(\d{1,3})")
_NO_POSITION = "the site covers only the radios that are put near it"


def read_sites(source: Source, columns: Columns, rows: list[Row]) -> None:
    of_op25 = columns.heading("control") == "controlchannellist"
    source.is_a("op25-trunk" if of_op25 else "rr-sites")
    in_decimal = "dec" in columns.heading("nac")
    has_positions = bool(columns.index.keys() & {"latitude", "longitude"})
    found: list[Site] = []
    for record in map(_realigned, records(source, columns, rows)):
        site = Site(source, record.line, record.label("name"), county=record.label("county"))
        _read_frequencies(site, record)
        if not (
            site.control or site.voice or cells.is_whole(record["id"]) or _RFSS_AND_ID.fullmatch(record["id"])
        ):
            site.warn(f"skipped: {record.row.shown} has no site number and no frequency")
            continue
        above = found[-1] if found else None
        if above and (above.name or above.id is not None) and not any(record[key] for key in _IDENTITY):
            site.warn(f"no site number or name, so these frequencies join the site on line {above.line}")
            above.control += site.control
            above.voice += site.voice
            continue
        _read_number(site, record)
        read_nac: Callable[[str], int | None] = partial(programmed_nac, site) if of_op25 else nac
        site.nac = record.read("nac", _decimal_nac if in_decimal else read_nac, None)
        site.wacn = record.read("wacn", partial(hex_identifier, 5), None)
        site.system_id = record.read("system_id", partial(hex_identifier, 3), None)
        site.position = _position(record) if has_positions else None
        site.range_km = record.read("km", _kilometres, None) or record.read("miles", _miles, None)
        if record["tags"]:
            source.companions.append(Companion(record.line, record["tags"], "talkgroups"))
        found.append(site)
    source.sites += found
    if not (has_positions or of_op25):
        source.warn_once([site.line for site in found], f"no Lat and Lon columns; {_NO_POSITION}")


def _realigned(record: Record) -> Record:
    """Frequencies that have pushed the later columns along are put back in their one cell."""
    columns, values = record.columns, record.row.cells
    first = columns.index.get("frequencies", columns.index.get("control", 0))
    after = first + 1
    if after >= len(columns.headings) or columns.holds_frequencies(after) or after in columns.control:
        return record
    end = after + max(0, len(values) - len(columns.headings))
    pushed = values[after:end]
    if pushed and not (all(cell[:1].isdecimal() for cell in pushed) and frequencies.is_frequency(pushed[-1])):
        end = after
    # A row that ends in blank cells may be no longer than the header, so what is in the next column tells.
    if after in columns.index.values() and after != columns.index.get("longitude"):
        while end < len(values) and _has_fraction(values[end]):
            end += 1
    if end == after:
        return record
    row = Row(record.line, [*values[:first], "; ".join(values[first:end]), *values[end:]])
    return Record(record.source, columns, row)


def _has_fraction(cell: str) -> bool:
    return frequencies.is_frequency(cell) and bool(re.search(r"[.,]\d\d|[.,]\d[acd]", cell.lower()))


def _read_frequencies(site: Site, record: Record) -> None:
    """With one frequency a row, a control column says yes or no."""
    columns, values = record.columns, record.row.cells
    control = False
    in_control = [(columns.control[n], n, cell) for n, cell in enumerate(values) if n in columns.control]
    for _, _, cell in sorted(in_control):
        try:
            control |= cells.yes_or_no(cell)
        except ValueError:
            frequencies.read_into(site, cell, control=True)
    if "frequencies" in columns.index:
        listed = [
            cell
            for n, cell in enumerate(values)
            if columns.holds_frequencies(n) or (columns.may_be_overrun(n) and _has_fraction(cell))
        ]
        frequencies.read_into(site, *listed, control=control)
        site.one_frequency_a_row = len(site.control + site.voice) == 1
    else:
        record.warn_of_strays()


def _read_number(site: Site, record: Record) -> None:
    site.rfss = record.read("rfss", cells.whole, site.rfss)
    if not record["rfss"] and (both := _RFSS_AND_ID.fullmatch(record["id"])):
        site.rfss, site.id = int(both[1]), int(both[2])
    elif record.columns.heading("id") == "site" and not site.name and not cells.is_whole(record["id"]):
        site.name = record["id"]
    elif record["id"] or record["hex"]:
        try:
            site.id = record.id()
        except ValueError as error:
            site.warn(f"the site number is left out: {error}")
            return
        if record["hex"] and not record.hex_is(site.id):
            site.warn("the hexadecimal site number differs from the decimal one, which is used")


def _decimal_nac(cell: str) -> int | None:
    return nac(f"{cells.whole(cell):#x}")


def _kilometres(cell: str, scale: float = 1) -> float | None:
    km = cells.decimal(cell.lower().removesuffix("km").strip()) * scale
    if not 0 <= km <= _MAX_RANGE_KM:
        raise ValueError(f"{cells.shown(cell)} is not a range of up to {_MAX_RANGE_KM} km")
    return round(km, 1) or None


def _miles(cell: str) -> float | None:
    if cell.lower().endswith("km"):
        return _kilometres(cell)
    return _kilometres(cell.lower().removesuffix("miles").removesuffix("mi"), KM_PER_MILE)


def _position(record: Record) -> tuple[float, float] | None:
    cause = "no position"
    if record["latitude"] and record["longitude"]:
        try:
            position = cells.degrees(record["latitude"], 90), cells.degrees(record["longitude"], 180)
        except ValueError as error:
            cause = f"no position, since {error}"
        else:
            if position != (0, 0):
                west = record.columns.heading("longitude").endswith("w")
                return (position[0], -abs(position[1])) if west else position
    record.warn(f"{cause}; {_NO_POSITION}")
    return None
