import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from trunking.errors import BadInput
from trunking.files.document import Document
from trunking.fleetmap.load import load_fleetmap, read_fleetmap
from trunking.fleetmap.plan import Plan

CLEAN = """\
system: {name: Valley, nac: 0x293}
settings: {air: ideal, hang_time: 1.5s}
sites:
  - name: NORTH
    id: 1
    county: Ward
    position: [48.2, -101.5]
    range_km: 40.5
    control: [851.0125]
    voice: [851.2625, 851.525]
talkgroups:
  - {name: FIRE, id: 101, access: {service_area_plus: [Ward]}, site_preferences: {NORTH: always}}
  - {name: ROADS, id: 102, requested_sites: [NORTH]}
radios:
  - {alias: E1, id: 1200101, talkgroup: FIRE, kind: control_station, scan: [101, 102]}
"""


def read(text):
    return read_fleetmap(Document(text, "f"))


def changed(*pairs):
    text = CLEAN
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new, 1)
    return text


def problems(*pairs):
    with pytest.raises(BadInput) as caught:
        read(changed(*pairs))
    return str(caught.value).splitlines()


@pytest.mark.parametrize(
    "slip",
    [
        ("sites:", "Sites:"),
        ("range_km", "Range KM"),
        ("service_area_plus", "service-area-plus"),
        ("ideal", "' IDEAL '"),
        ("control_station", "Control Station"),
        ("always", "Always"),
        ("name: NORTH", "name: ' NORTH '"),
        ("1.5s", "1,5s"),
        ("1.5s", "1.5 seconds"),
        ("40.5", "40,5"),
        ("[851.0125]", "851,0125"),
        ("[851.0125]", "[851,0125]"),
        ("[851.0125]", "851.0125 MHz"),
        ("[851.2625, 851.525]", "[851,2625, 851,525]"),
        ("[48.2, -101.5]", "[48,2, -101,5]"),
        ("[48.2, -101.5]", "[48.2, \u2212101.5]"),
        ("[48.2, -101.5]", "48.2, -101.5"),
        ("[101, 102]", "[101,102]"),
        ("0x293", "'0x293'"),
        ("id: 1\n", "id: 001\n"),
        ("1200101", "1,200,101"),
        ("radios:", "zones:\nradios:"),
        ("radios:", "version: '1'\nradios:"),
    ],
)
def test_a_slip_of_spelling_gives_the_same_fleetmap(slip):
    assert read(changed(slip)) == read(CLEAN)


@pytest.mark.parametrize("name", ["1.10", "007", "0x10", "1E5", "2024-01-01", "NO", "12:30"])
def test_a_name_that_looks_like_something_else_is_kept_as_typed(name):
    assert read(changed(("E1", name))).radios[0].alias == name


def test_whole_degrees_without_a_space_are_two_numbers():
    assert read(changed(("[48.2, -101.5]", "[48,101]"))).sites[0].position == (48, 101)


@pytest.mark.parametrize(
    ("slip", "message"),
    [
        (("40.5", "1,000"), "f:8: sites[0].range_km: '1,000' is ambiguous; write 1.000 or 1000"),
        (("1.5s", "1,500s"), "f:2: settings.hang_time: the comma in '1,500s' is ambiguous"),
        (("[851.2625, 851.525]", "[852,853]"), "'852,853' may be one frequency or two"),
        (("[851.2625, 851.525]", "851.2625, 851.525"), "write several as [851.0125, 851.2625]"),
        (("0x293", "3E1"), "f:1: system.nac: '3E1' is not a whole number; if it is hexadecimal, write 0x3E1"),
        (("id: 1\n", "id: true\n"), "f:5: sites[0].id: should be a valid integer"),
        (("ideal", ""), "f:2: settings.air: this has no value"),
        (("E1", "true"), "put it in quotes"),
        (("county: Ward", "county: Ward\n    range km: 3"), "given twice"),
    ],
)
def test_what_is_ambiguous_is_refused_with_the_cause(slip, message):
    (problem,) = problems(slip)
    assert message in problem


def test_problems_of_shape_and_of_reference_come_out_together():
    assert problems(
        ("range_km: 40.5", "rnage_km: 40.5"),
        ("[851.2625, 851.525]", "[8.5, 851.525, 851.525]"),
        ("id: 101", "id: 101, priority: 11"),
        ("[NORTH]", "[NROTH]"),
        ("E1, id: 1200101, talkgroup: FIRE", "E1, id: 0, talkgroup: FIER"),
    ) == [
        "f:8: sites[0].rnage_km: unknown key; did you mean 'range_km'?",
        "f:10: sites[0].voice[0].downlink: 8.5 is not a land mobile frequency in MHz, such as 851.0125",
        "f:10: sites[0].voice[2]: 851.525 MHz, or its uplink, is listed twice",
        "f:12: talkgroups[0].priority: should be less than or equal to 10, not 11",
        "f:13: talkgroups[1].requested_sites[0]: there is no site 'NROTH'; did you mean 'NORTH'?",
        "f:15: radios[0].id: should be greater than or equal to 1, not 0",
        "f:15: radios[0].talkgroup: there is no talkgroup or conventional channel 'FIER';"
        " did you mean 'FIRE'?",
    ]


@pytest.mark.parametrize(
    "slip",
    [
        ("id: 1\n", "id: 999\n"),
        ("[851.0125]", "[]"),
        ("[851.0125]", "[8510125]"),
        ("name: NORTH", "nmae: NORTH"),
        ("county:", "conuty:"),
        ("talkgroups:", "talkgroup:"),
        ("name: FIRE", "nme: FIRE"),
    ],
)
def test_one_mistake_is_not_blamed_on_the_entries_that_refer_to_it(slip):
    assert not [problem for problem in problems(slip) if "there is no" in problem or "already" in problem]


def test_a_preset_is_found_in_any_letter_case():
    assert load_fleetmap("Wyoming") is load_fleetmap("wyoming")


PIECES = [
    "",
    "-1",
    "0",
    "1e999",
    "9" * 40,
    "[]",
    "{}",
    "[[1]]",
    "{a: 1}",
    "~",
    "true",
    "x",
    "1,5",
    "NORTH",
    "id",
]
TOKENS = re.split(r"([\w.]+)", CLEAN)


@settings(derandomize=True, database=None, deadline=None, max_examples=250)
@given(st.dictionaries(st.sampled_from(range(1, len(TOKENS), 2)), st.sampled_from(PIECES), max_size=4))
def test_a_damaged_fleetmap_is_refused_line_by_line_or_else_can_be_planned(damage):
    try:
        fleetmap = read("".join(damage.get(n, token) for n, token in enumerate(TOKENS)))
    except BadInput as error:
        assert all(1 <= int(problem.split(":")[1]) <= 16 for problem in str(error).splitlines())
    else:
        assert Plan(fleetmap).sites[0].control


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ("band_plan: [{id: 0, base: 851, offset_mhz: 1e+308}]", "offset_mhz: should be less than"),
        (
            "band_plan: [{id: 0, base: 851, offset_mhz: 1, spacing_khz: 1e+308}]",
            "spacing_khz: should be less",
        ),
        ("system: {time_zone: america/denver}", "did you mean 'America/Denver'"),
    ],
)
def test_a_value_that_cannot_be_worked_with_is_named(section, message):
    with pytest.raises(BadInput, match=message):
        read("sites: [{name: A, id: 1, control: 851.0125, voice: 851.2625}]\ntalkgroups: []\n" + section)


def test_a_scenario_given_as_a_fleetmap_gets_one_line():
    with pytest.raises(BadInput, match=r"^[^\n]*this is a scenario[^\n]*$"):
        read("Fleetmap: classroom\nduration: 9s\nsteps: []")
