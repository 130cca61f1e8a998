import csv
import io

from hypothesis import given, settings
from hypothesis import strategies as st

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
