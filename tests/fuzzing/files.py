"""Targets for users' files: what `zonelab import` reads, fleetmaps and scenarios."""

import io
import re
import zipfile
from contextlib import redirect_stderr
from pathlib import Path
from tempfile import TemporaryDirectory

from openpyxl import Workbook
from openpyxl.xml.constants import SHEET_MAIN_NS

from trunking.errors import BadInput
from trunking.files.document import Document
from trunking.fleetmap.load import load_fleetmap, read_fleetmap
from trunking.fleetmap.plan import Plan
from trunking.fleetmap.write import fleetmap_yaml
from zonelab.importers import cells, frequencies
from zonelab.importers.convert import import_files
from zonelab.importers.found import Site, Source
from zonelab.scenario.load import LIBRARY, load_scenario

SAMPLES = Path(__file__).parent / "samples"
_SHEET = "xl/worksheets/sheet1.xml"
_FOLDER = TemporaryDirectory()
_FILE = Path(_FOLDER.name, "input")


def saved(data):
    _FILE.write_bytes(data)
    return _FILE


def _read(reader, data):
    """None if the file is refused, in which case each line of the message says where."""
    try:
        with redirect_stderr(io.StringIO()):
            return reader(saved(data))
    except BadInput as error:
        assert all(line.startswith(str(_FILE)) for line in str(error).splitlines()), error
        return None


def cell(data):
    """Each reader of a cell gives a value in its range, or a cause in our own words."""
    text, site = cells.text(data.decode(errors="replace")), Site(Source("input"), 1)
    frequencies.read_into(site, text)
    assert all(1e8 <= hertz <= 1e9 and hertz % 1250 == 0 for hertz in site.control + site.voice)
    read = bool(site.control or site.voice)
    for reader, least, most in _READERS:
        try:
            assert least <= reader(text) <= most
            read = True
        except ValueError as error:
            assert str(error).startswith(("'", "it is blank")), error
    return read


def imported(data):
    """What is written reads back as the fleetmap, and each of its sites can carry a call."""
    result = _read(lambda path: import_files([path]), data)
    if result is None:
        return False
    assert read_fleetmap(Document(result.text.encode().decode(), "written")) == result.fleetmap
    assert all(site.voice for site in Plan(result.fleetmap).sites)
    assert all(warning.line >= 1 and warning.cause.encode() for warning in result.warnings)
    return True


def workbook(data):
    """The input replaces the part of a sound workbook that has its root element, so it is past the zip."""
    root = re.search(rb"<(\w+)", data)
    name = _PART_OF_ROOT.get(root and root[1], _SHEET)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for part, contents in (_PARTS | {name: data}).items():
            archive.writestr(part, contents)
    return imported(file.getvalue())


def fleetmap(data):
    """One that passes its checks can be planned, and written out so that it reads back the same."""
    found = _read(load_fleetmap, data)
    if found is None:
        return False
    plan = Plan(found)
    for talkgroup in found.talkgroups:
        plan.allowed_sites(talkgroup)
    assert read_fleetmap(Document(fleetmap_yaml(found).encode().decode(), "written")) == found
    return True


def scenario(data):
    if re.search(rb"[/\\]", data):
        return False  # a scenario names files, and these must stay in our own folder
    found = _read(load_scenario, data)
    assert found is None or all(0 <= step.at <= found.file.duration for step in found.steps)
    return found is not None


def _parts():
    book, file = Workbook(), io.BytesIO()
    sheet, sites = book.active, book.create_sheet("Sites")
    sheet.append(["Radio ID", "Alias", "Serial", "Agency", "Status"])
    sheet.append([1200101, "Engine 1", 481, "Fire", True])
    sheet.append([1200102, '="E"&A3', 1.5])
    sheet.merge_cells("D2:D3")
    sheet["C2"].number_format, sheet["C3"].number_format = "000000", "d-mmm"
    sites.append(["Site ID", "NAC", "Lat", "Lon", "Frequencies"])
    sites.append([1, 293, 48.25, -101.5, 851.125, "851.0125c"])
    book.save(file)
    with zipfile.ZipFile(file) as archive:
        parts = {name: archive.read(name) for name in archive.namelist() if not re.search("theme|docP", name)}
    # Excel keeps its text in a part of its own.
    kind = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    listed = b'<Override PartName="/xl/sharedStrings.xml" ContentType="%s"/></Types>' % kind
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(b"</Types>", listed)
    parts[_SHEET] = parts[_SHEET].replace(b'"inlineStr"><is><t>Engine 1</t></is>', b'"s"><v>0</v>')
    parts["xl/sharedStrings.xml"] = b'<sst xmlns="%s"><si><t>E_x0031_</t></si></sst>' % SHEET_MAIN_NS.encode()
    return parts


def _scenarios():
    for path in sorted((LIBRARY / "fleetmaps").iterdir()):
        Path(_FOLDER.name, path.name).write_bytes(path.read_bytes())
    library = [path.read_bytes().replace(b"fleetmaps/", b"") for path in sorted(LIBRARY.glob("*.yaml"))]
    return [*library, (SAMPLES / "scenario.yaml").read_bytes()]


_READERS = [
    (cells.whole, 0, 1e17),
    (cells.hexadecimal, 0, 2**32),
    (cells.decimal, -1e120, 1e120),
    (lambda text: cells.degrees(text, 90), -90, 90),
    (cells.yes_or_no, False, True),
]
_CELLS = ["1,201", "010 (A)", "0x4B1", "2.00E+01", "48\xb015'30 N", "(41.5)", "Active", "851,0125c 852.5 MHz"]
_PARTS = _parts()
_PART_OF_ROOT = {
    b"workbook": "xl/workbook.xml",
    b"styleSheet": "xl/styles.xml",
    b"sst": "xl/sharedStrings.xml",
}
_MUTATED_PARTS = [*_PART_OF_ROOT.values(), _SHEET, "xl/worksheets/sheet2.xml"]
_IMPORTED = [path.read_bytes() for path in sorted(SAMPLES.iterdir()) if path.suffix != ".yaml"]
_FLEETMAPS = [SAMPLES / "fleetmap.yaml", *sorted((LIBRARY / "fleetmaps").iterdir())]

SEEDS = {
    cell: [text.encode() for text in _CELLS],
    imported: [*_IMPORTED, *(each.decode().replace(",", ";").encode("cp1252") for each in _IMPORTED[::4])],
    workbook: [_PARTS[name] for name in _MUTATED_PARTS],
    fleetmap: [path.read_bytes() for path in _FLEETMAPS],
    scenario: _scenarios(),
}
