"""Tables of sites: RadioReference's export, OP25's trunk.tsv, and sheets like them."""

from zonelab.importers import cells, frequencies
from zonelab.importers.columns import Columns, Record
from zonelab.importers.found import Site, Source
from zonelab.importers.rows import Row

KM_PER_MILE = 1.609344
_MAX_RANGE_KM = 1000
# Zero means "not given" to OP25; the other two tell a receiver to accept any NAC.
_NO_NAC = (0, 0xF7E, 0xF7F)
_IDENTITY = ("id", "hex", "name", "nac", "latitude")


def read_sites(source: Source, columns: Columns, rows: list[Row]) -> None:
    source.is_a("op25-trunk" if columns.heading("control") == "controlchannellist" else "rr-sites")
    above: Site | None = None
    for row in rows:
        if row.is_comment and not cells.is_whole(Record(source, columns, row)["id"]):
            continue
        record, listed = _gather_frequencies(Record(source, columns, row))
        site = Site(source, row.line, record.label("name"), county=record.label("county"))
        if not (any(listed) or record["control"] or cells.is_whole(record["id"])):
            site.warn(f"skipped: {row.shown} has no site number and no frequency")
            continue
        _read_frequencies(site, record, listed)
        if above and (above.name or above.id is not None) and not any(record[key] for key in _IDENTITY):
            site.warn(f"no site number or name, so these frequencies join the site on line {above.line}")
            above.control += site.control
            above.voice += site.voice
            continue
        if columns.heading("id") == "site" and not site.name and not cells.is_whole(record["id"]):
            site.name = record["id"]
        elif record["id"] or record["hex"]:
            try:
                site.id = record.id()
            except ValueError as error:
                site.warn(f"the site number is left out: {error}")
        site.rfss = record.read("rfss", cells.whole, None)
        site.nac = record.read("nac", nac, None)
        site.position = _position(record)
        site.range_km = record.read("km", _kilometres, None) or record.read("miles", _miles, None)
        if record["tags"]:
            source.companions.append((row.line, record["tags"]))
        source.sites.append(site)
        above = site


def _read_frequencies(site: Site, record: Record, listed: list[str]) -> None:
    """With one frequency a row, the control column says yes or no."""
    try:
        control = cells.yes_or_no(record["control"])
    except ValueError:
        control = False
        frequencies.read_into(site, record["control"], control=True)
    for cell in listed:
        frequencies.read_into(site, cell, control=control)


def _gather_frequencies(record: Record) -> tuple[Record, list[str]]:
    """Frequencies run on from their column into those with no heading, or push the later columns along."""
    columns, values = record.columns, record.cells
    first, width = columns.index.get("frequencies"), len(columns.headings)
    if first is None:
        if len(values) > width:
            record.warn(f"{cells.shown(' '.join(values[width:]))} is past the last column, and left out")
        return record, []
    pushed = values[first + 1 : first + 1 + max(0, len(values) - width)]
    if first < width - 1 and pushed and all(map(frequencies.is_frequency, pushed)):
        rest = values[: first + 1] + values[first + 1 + len(pushed) :]
        return Record(record.source, columns, Row(record.line, rest)), [values[first], *pushed]
    return record, [cell for n, cell in enumerate(values) if columns.holds_frequencies(n)]


def nac(cell: str) -> int | None:
    value = cells.hexadecimal(cell)
    if value > 0xFFF:
        raise ValueError(f"{cells.shown(cell)} is more than three hexadecimal digits")
    return None if value in _NO_NAC else value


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
    if "latitude" not in record.columns.index and "longitude" not in record.columns.index:
        return None
    cause = "no position"
    if record["latitude"] and record["longitude"]:
        try:
            position = cells.degrees(record["latitude"], 90), cells.degrees(record["longitude"], 180)
        except ValueError as error:
            cause = f"no position, since {error}"
        else:
            if position != (0, 0):
                return position
    record.warn(f"{cause}; the site covers only the radios that are put near it")
    return None
