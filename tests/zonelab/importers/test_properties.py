import csv
import io
import re

from hypothesis import given, settings
from hypothesis import strategies as st

from trunking.errors import BadInput
from trunking.fleetmap.plan import Plan

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=50)

names = st.text("abcXYZ\xe9\xf109 ,;|\"'#:-", min_size=1, max_size=12).map(
    lambda name: " ".join(name.split())
)


@seeded
@given(
    rows=st.dictionaries(st.integers(1, 65534), names.filter(bool), min_size=1, max_size=8),
    columns=st.permutations(["Decimal", "Hex", "Alpha Tag", "Mode", "Category"]),
    delimiter=st.sampled_from(",;\t|"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    case=st.sampled_from([str, str.upper, str.lower]),
    title=st.booleans(),
)
def test_talkgroups_survive_any_way_of_saving_them(
    imported, rows, columns, delimiter, quoting, encoding, case, title
):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, quoting=quoting)
    writer.writerows([["County talkgroups"], []] * title + [map(case, columns)])
    for number, name in rows.items():
        cells = {"Decimal": number, "Hex": f"{number:x}", "Alpha Tag": name, "Mode": "D", "Category": "Fire"}
        writer.writerow(cells[column] for column in columns)
    talkgroups = imported(text.getvalue().encode(encoding)).fleetmap.talkgroups
    assert {t.id: t.name.removesuffix(f" ({t.id})") for t in talkgroups} == rows


bands = st.sampled_from([(136, 174), (450, 470), (769, 775), (851, 869)])
frequency_lists = bands.flatmap(lambda band: st.lists(st.floats(*band), max_size=6))


@seeded
@given(st.lists(frequency_lists, min_size=1, max_size=4))
def test_frequencies_in_the_land_mobile_bands_all_become_channels(imported, sites):
    rows = "".join(f"{n},{','.join(f'{f:.6f}' for f in listed)}\n" for n, listed in enumerate(sites))
    plan = Plan(imported("Site Dec,Frequencies\n" + rows).fleetmap)
    for listed, site in zip(sites, plan.sites, strict=True):
        assert site.voice
        assert all(any(abs(f - c.megahertz) < 0.0032 for c in site.channels) for f in listed)


SAMPLES = [
    "RFSS,Site Dec,Site NAC,Description,County Name,Lat,Lon,Range,Frequencies\n"
    '1,1,2A1,"Hill",Ward,48.2,-101.5,25,851.2625,851.0125c\n1,2,,Dale,Ward,48.3,-101.6,20,155.1c\n',
    "Decimal,Hex,Alpha Tag,Mode,Category\n101,65,Fire,D,Ward County\n102,66,Law,DE,Ward County\n",
    "101,65,D,Fire,Dispatch\n102,66,E,Law,Tactical\n",
    "101\tFire\n102\tLaw\n",
    "Radio ID,Alias,Serial,Talkgroup,Type\n1200101,E1,481,101,Mobile\n",
    "# RID\n1234,1,E1,\n",
    '<playlist><alias name="A"><id type="talkgroup" value="1"/></alias><channel name="B">'
    '<source_configuration frequency="851012500"/><decode_configuration type="P25"/></channel></playlist>',
    "groupVoice:\n  - name: A\n    config: {active: true}\n    source: {tgid: 1}\n",
    '{"systems": [{"shortName": "a", "nac": "293", "control_channels": [851012500]}]}',
]
DAMAGE = [
    "",
    '"',
    ",",
    "\n",
    "\t",
    "#",
    "-",
    "0",
    "1e99",
    "9" * 5000,
    "x" * 300,
    "\xb2",
    "\u0663",
    "[]",
    "ID",
    "\x1f",
]


@settings(seeded, max_examples=250)
@given(st.sampled_from(SAMPLES), st.data())
def test_a_damaged_file_is_refused_or_gives_a_fleetmap_that_can_be_planned(imported, sample, data):
    tokens = re.findall(r"\w+|\W", sample)
    damage = data.draw(st.dictionaries(st.integers(0, len(tokens) - 1), st.sampled_from(DAMAGE), max_size=4))
    text = "".join(damage.get(n, token) for n, token in enumerate(tokens))
    try:
        result = imported(text, names=["damaged"])
    except BadInput as error:
        assert re.match(r".*damaged(:\d+)?: \S", str(error))
    else:
        assert all(site.voice for site in Plan(result.fleetmap).sites)
        assert all(1 <= warning.line <= text.count("\n") + 1 for warning in result.warnings)
