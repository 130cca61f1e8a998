import io
import zipfile

import pytest
from openpyxl import Workbook

from trunking.errors import BadInput
from trunking.files import limits

HEADER = "Decimal,Hex,Alpha Tag,Mode,Description,Tag,Category\n"


def talkgroups(result):
    return [(talkgroup.id, talkgroup.name) for talkgroup in result.fleetmap.talkgroups]


def workbook(**sheets):
    book, file = Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def with_first_sheet(change):
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(A=[["Radio ID"], [7]]))) as old,
        zipfile.ZipFile(file, "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name.endswith("sheet2.xml") else old.read(name))
    return file.getvalue()


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("rr-talkgroups", HEADER + '1201,4b1,"Fire 1","D","","",""\n1202,4b2,"Law","DE","","",""'),
        ("rr-talkgroups", "1201,4b1,Fire 1,D\n1202,4b2,Law,DE"),
        ("tr-talkgroups", "Mode; ALPHA TAG ;decimal\nD;Fire 1;1201,0\n;;\nE;Law;1202,0"),
        ("tr-talkgroups", "1201,4b1,D,Fire 1,,,\n# a comment\n1202,4b2,E,Law,,,"),
        ("talkgroup-list", 'TGID,Name\n"1 201",Fire\xa01\n0x4B2,Law\u200b'),
        ("op25-tags", '1201 \t"Fire 1" \n1202\tLaw'),
        ("op25-tags", "Fire 1\t1201\nLaw\t1202"),
        ("op25-tags", "1201   Fire 1\n1202   Law"),
        ("op25-tags", "\t1201\tFire 1\n\t1202\tLaw"),
        ("tr-talkgroups", "1201,4b1,,Fire 1\n1202,4b2,,Law"),
        ("tr-talkgroups", "Decimal,Alpha Tag\n1201,Fire 1\n1202,Law"),
        ("talkgroup-list", "Talkgroup ID (Hex),Name\n4B1,Fire 1\n4B2,Law"),
        ("talkgroup-list", '"TGID,Name"\n"1201,""Fire 1"""\n"1202,Law"'),
    ],
)
def test_talkgroup_lists_are_told_from_their_content(imported, kind, text):
    result = imported(text)
    assert talkgroups(result) == [(1201, "Fire 1"), (1202, "Law")]
    assert (list(result.kinds.values()), result.warnings) == ([kind], [])


def test_only_a_talkgroup_that_is_always_encrypted_is_marked_so(imported):
    modes = ["D", "De", "DE", "TE", "E", "de"]
    result = imported("Decimal,Mode\n" + "".join(f"{n},{mode}\n" for n, mode in enumerate(modes, 1)))
    assert [talkgroup.encrypted for talkgroup in result.fleetmap.talkgroups] == [False] * 2 + [True] * 4


def test_a_recorders_priority_is_not_a_queue_priority(imported):
    assert imported("Decimal,Alpha Tag,Priority\n1,A,2").fleetmap.talkgroups[0].priority == 10
    assert imported("Talkgroup ID,Name,Priority\n1,A,2").fleetmap.talkgroups[0].priority == 2


def test_every_row_that_is_skipped_or_mended_gets_a_warning_with_its_line(imported):
    rows = {
        "County talkgroups": "above the header",
        HEADER.strip(): None,
        "1,1,Fire,D": None,
        "1,1,Other,D": "already on line 3",
        "2,2,FIRE,D": "renamed 'FIRE (2)'",
        "65535,ffff,All,D": "not a P25 talkgroup ID",
        "n/a,,Spare,D": "not a whole number",
        "1.23E+04,,Rounded,D": "rounded by a spreadsheet",
        '3,3,"Open,D': "quote is never closed",
        '4,4,"Law",A': "analog",
        "5,99,Hex,D": "hexadecimal ID differs",
        "6,6,Long,D,Roads, bridges,Works,County": "past the last column",
        "1.007,,Dot,D": "is read as 1007",
        "8,8,Odd,Q": "not a mode",
        "#9,9,Old,D": "makes this row a comment",
        "80000010,,Managed,D": "80000000 is taken off",
        "11,b,1-Mar,D": "may have made a date",
    }
    result = imported("\n".join(rows))
    expected = [(line, cause) for line, cause in enumerate(rows.values(), 1) if cause]
    assert [warning.line for warning in result.warnings] == [line for line, _ in expected]
    assert all(cause in warning.cause for warning, (_, cause) in zip(result.warnings, expected, strict=True))
    assert [number for number, _ in talkgroups(result)] == [1, 2, 3, 4, 5, 6, 1007, 8, 10, 11]


RADIOS = [
    ["Agency", "Serial No.", "Radio ID", "Alias", "Type", "Status"],
    ["Pe\xf1a Fire", "00481", 1200101, "Engine 1", "Mobile", "Active"],
    ["Sheriff", 481123, 1200102.0, None, None, "Lost"],
]
RADIOS_CSV = "\n".join(",".join(str(cell or "") for cell in row) for row in RADIOS)


@pytest.mark.parametrize(
    "content",
    [
        RADIOS_CSV,
        RADIOS_CSV.encode("cp1252"),
        RADIOS_CSV.replace(",", "\t").encode("utf-16"),
        workbook(Notes=[["Kept by the radio shop"]], Fleet=[["Inventory", 2024], [], *RADIOS]),
    ],
    ids=["utf-8", "cp1252", "utf-16", "xlsx"],
)
def test_an_agencys_radio_list_reads_the_same_in_every_form(imported, content):
    radios = imported(content).fleetmap.radios
    assert [(r.id, r.alias, r.serial, r.agency, r.kind, r.enabled) for r in radios] == [
        (1200101, "Engine 1", "00481", "Pe\xf1a Fire", "mobile", True),
        (1200102, None, "481123", "Sheriff", "portable", False),
    ]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("ID,Alias,Serial Number,Agency", "7,E1,481,Fire"),
        ("Unit,Statewide Radio ID,Mfr Serial #,Dept", "E1,7,481,Fire"),
        ("Talkgroup ID,RID,Name,S/N,Owning Agency", "9,7,E1,481,Fire"),
        ("Radio ID (Hex),Radio ID (Decimal),User Alias,Serial,Agency", "7,7,E1,481,Fire"),
        ("Radio,Radio,Serial,\nID,Alias,Number,Agency", "7,E1,481,Fire"),
        ("ID,Name,Zone,Channels,Serial,Agency", "7,E1,1,160,481,Fire"),
    ],
)
def test_a_radio_list_may_word_its_headings_in_its_own_way(imported, header, row):
    (radio,) = imported(f"{header}\n{row}").fleetmap.radios
    assert (radio.id, radio.alias, radio.serial, radio.agency) == (7, "E1", "481", "Fire")


def test_a_workbook_may_hold_talkgroups_and_the_radios_that_use_them(imported):
    result = imported(
        workbook(
            Radios=[["ID", "Alias", "Talkgroup"], [1, "E1", "fire"], [2, "E2", "Law"]],
            Groups=[["Talkgroup", "ID"], ["Fire", 101]],
        )
    )
    assert [radio.talkgroup for radio in result.fleetmap.radios] == ["Fire", None]
    (warning,) = result.warnings
    assert "[Radios]:3: the talkgroup 'Law' is left out" in str(warning)


def test_a_cell_merged_down_several_rows_counts_in_each(imported):
    book, file = Workbook(), io.BytesIO()
    for row in [["Radio ID", "Agency"], [1, "Fire"], [2], [3]]:
        book.active.append(row)
    book.active.merge_cells("B2:B3")
    book.save(file)
    assert [radio.agency for radio in imported(file.getvalue()).fleetmap.radios] == ["Fire", "Fire", None]


def test_a_formula_without_a_saved_result_gets_a_warning(imported):
    result = imported(workbook(Fleet=[["Radio ID", "Alias"], [1, "E1"], [2, '="E"&A3']]))
    assert [(w.line, "no saved result" in w.cause) for w in result.warnings] == [(3, True)]


def test_what_a_spreadsheet_adds_or_spoils_is_left_out_with_a_warning(imported):
    result = imported("Alias,Serial,Radio ID\n#N/A,481,7\nE2,4.81E+11,8\nTotal,,2\n")
    assert [(r.id, r.alias, r.serial) for r in result.fleetmap.radios] == [(7, None, "481"), (8, "E2", None)]
    assert [(w.line, w.cause) for w in result.warnings] == [
        (2, "the Alias cell is left out: '#N/A' is a spreadsheet's error"),
        (
            3,
            "the Serial cell is left out: '4.81E+11' was rounded by a spreadsheet; format the column as text",
        ),
        (4, "skipped 'Total 2': it is a total"),
    ]


def test_an_id_that_is_a_spreadsheets_error_is_not_taken_for_a_comment(imported):
    assert [warning.line for warning in imported("Radio ID,Alias\n1,E1\n#REF!,E2\n").warnings] == [3]


def test_commas_in_a_comment_do_not_decide_the_delimiter(imported):
    radios = imported("# RID,Enabled,Alias\n1234;1;Engine 1;\n").fleetmap.radios
    assert [(radio.id, radio.alias) for radio in radios] == [(1234, "Engine 1")]


def test_unit_tags_are_radios_and_their_patterns_are_skipped(imported):
    result = imported("1200101,Engine 1\n/^12(\\d+)$/,Unit $1\n1[12]0([0-9]{2}),Engine $1\n")
    assert [(radio.id, radio.alias) for radio in result.fleetmap.radios] == [(1200101, "Engine 1")]
    assert [(warning.line, "pattern" in warning.cause) for warning in result.warnings] == [
        (2, True),
        (3, True),
    ]


def test_dvmhost_radios_keep_their_enabled_flag(imported):
    radios = imported("# RID,Enabled (1 or 0),\n1234,1,Engine 1,\n1235,0.0,\n").fleetmap.radios
    assert [(r.id, r.alias, r.enabled) for r in radios] == [(1234, "Engine 1", True), (1235, None, False)]


@pytest.mark.parametrize("text", ["101,Engine 1", "ID,Name\n101,Engine 1"])
def test_ids_that_could_be_of_either_kind_get_a_warning_unless_something_says_which(imported, text):
    assert "--list-of" in imported(text).warnings[0].cause
    for result in (imported(text, list_of="talkgroups"), imported(text, names=["talkgroups.csv"])):
        assert (talkgroups(result), result.warnings) == ([(101, "Engine 1")], [])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("Dear Sir,\nplease find attached\n", "found no header"),
        ("TG Number,Frequency,Tone,Description\n1,462562500,0,FRS 1", "conventional channels"),
        ("Radio ID  Alias   Agency\n7         E 1     Fire\n", "lined up with spaces"),
        (b"\xd0\xcf\x11\xe0rest", "save it as plain xlsx"),
        ("<!DOCTYPE html><html>Log in</html>", "a web page"),
        (b"PK\x03\x04rest", "not an xlsx workbook"),
        ("sites:\n- {}\ntalkgroups: []", "a fleetmap already"),
        ("1,A\n" + "x" * (limits.LINE_CHARACTERS + 1), ":2: longer than the limit"),
        ("1,A" + "\n" * (limits.ROWS + 1), "limit of 1,048,576 rows"),
        (with_first_sheet(lambda xml: b'<!DOCTYPE x [<!ENTITY e "7">]>' + xml), "Entit"),
    ],
    ids=lambda value: "" if len(value) > 30 else None,
)
def test_what_cannot_be_read_is_refused_with_the_cause(imported, content, message):
    with pytest.raises(BadInput, match=message):
        imported(content)


def test_a_row_numbered_far_past_the_limit_is_refused(imported, monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 1000)
    with pytest.raises(BadInput, match="limit of 1,000 rows"):
        imported(with_first_sheet(lambda xml: xml.replace(b'<row r="2"', b'<row r="999999999"')))


def test_the_gap_above_a_distant_row_counts_toward_the_limit_on_cells(imported, monkeypatch):
    distant = with_first_sheet(lambda xml: xml.replace(b'<row r="2"', b'<row r="900"'))
    assert [radio.id for radio in imported(distant).fleetmap.radios] == [7]
    monkeypatch.setattr(limits, "WORKBOOK_CELLS", 800)
    with pytest.raises(BadInput, match="800 cells"):
        imported(distant)


def test_a_workbook_that_unzips_past_the_limit_is_refused_unopened(imported, monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", limits.MIB)
    with pytest.raises(BadInput, match="unzips to more than the limit"):
        imported(with_first_sheet(lambda xml: xml + b" " * limits.MIB))


@pytest.mark.parametrize(
    ("text", "radios", "warnings"),
    [
        ("Alias,Radio ID\n#1,7\n#2,x", [(7, "#1")], {3: "not a whole number"}),
        ("Radio ID,,Alias\n7,x,E1", [(7, "E1")], {2: "no heading"}),
        ("Radio ID,Alias\n4B1,E1\n490,E2", [(490, "E2")], {2: "skipped", 3: "look hexadecimal"}),
        ("2024,Plan\nRadio ID,Alias\n7,E1", [(7, "E1")], {1: "above the header"}),
        ("Radio ID list,March\nRID,Alias\n7,E1", [(7, "E1")], {1: "above the header"}),
        ("Fleet\nMarch\n70000,E1", [(70000, "E1")], {1: "skipped", 2: "skipped"}),
        ("70000,A,x\n70001,B,y", [(70000, "A"), (70001, "B")], {1: "2 columns are read (lines 1-2)"}),
        ("70000,70009", [(70000, "70009")], {1: "are read as names"}),
        ("Radio ID,Alias\n", [], {1: "lists no site, talkgroup or radio"}),
    ],
)
def test_nothing_is_dropped_or_guessed_in_silence(imported, text, radios, warnings):
    result = imported(text)
    assert [(radio.id, radio.alias) for radio in result.fleetmap.radios] == radios
    assert [warning.line for warning in result.warnings] == list(warnings)
    assert all(warnings[warning.line] in warning.cause for warning in result.warnings)


def test_a_radio_in_two_files_gets_what_each_knows(imported):
    (radio,) = imported("1200101,E1", "RID,Alias,Serial,Agency\n1200101,Engine 1,481,Fire").fleetmap.radios
    assert (radio.alias, radio.serial, radio.agency) == ("E1", "481", "Fire")


def test_a_workbooks_cells_read_as_they_are_shown(imported):
    book, file = Workbook(), io.BytesIO()
    for row in [["Radio ID", "Alias", "Serial"], [1, 1.5, 481], [2, "A_x000D_\nB", 4.81e17]]:
        book.active.append(row)
    book.active["C2"].number_format = "000000"
    sites = book.create_sheet("Sites")
    for row in [["Site ID", "NAC", "Frequencies"], [1, 20, 851.125]]:
        sites.append(row)
    sites["B2"].number_format = "0.00E+00"  # typed as 2E1
    book.save(file)
    result = imported(file.getvalue())
    assert [(r.alias, r.serial) for r in result.fleetmap.radios] == [("1.5", "000481"), ("A B", None)]
    assert "rounded by a spreadsheet" in result.warnings[0].cause
    assert (result.fleetmap.system.nac, result.fleetmap.sites[0].control[0].downlink) == (0x2E1, 851.125)
