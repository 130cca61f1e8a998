import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from trunking import presets
from trunking.files.document import Document
from trunking.fleetmap.model import Fleetmap
from trunking.fleetmap.write import fleetmap_yaml

SMALL = {
    "sites": [{"name": "NORTH", "id": 1, "control": 851.0125, "voice": [851.2625], "nac": 0x2A}],
    "talkgroups": [{"name": "FIRE", "id": 101, "priority": 10}, {"name": "7", "id": 102, "encrypted": True}],
}


def read_back(fleetmap, **comments):
    return Document(fleetmap_yaml(fleetmap, **comments), "f").validate(Fleetmap)


def test_defaults_are_left_out_unless_they_have_a_note():
    text = fleetmap_yaml(
        Fleetmap.model_validate(SMALL),
        header="Two lines\nof header",
        notes={("system", "wacn"): "assumed", ("talkgroups", 0, "id"): "dispatch"},
        headings={("talkgroups", 1): "Law"},
    )
    assert text == (
        "# Two lines\n# of header\n\nversion: 1\n\n"
        "system:\n  wacn: 0xBEE00  # assumed\n\n"
        "sites:\n  - name: NORTH\n    id: 1\n"
        "    control: [851.0125]\n    voice: [851.2625]\n    nac: 0x02A\n\n"
        "talkgroups:\n  - {name: FIRE, id: 101}  # dispatch\n\n"
        '  # Law\n  - {name: "7", id: 102, encrypted: true}\n'
    )


@pytest.mark.parametrize("name", presets.NAMES)
def test_every_preset_reads_back_the_same(name):
    assert read_back(presets.build(name)) == presets.build(name)


def test_blanks_that_differ_from_the_default_read_back():
    channel = {"downlink": 155.1, "uplink": 159.3}
    fleetmap = Fleetmap.model_validate(
        {
            "settings": {"simulated_ids": None, "hang_time": 1e-05, "roaming": {"bands": 1}},
            "regions": {"1": [], "East": ["Ward"]},
            "sites": [{"name": "A", "id": 0, "control": [channel], "voice": [], "neighbours": []}],
            "talkgroups": [{"name": "B", "id": 1, "access": {"sites": []}, "site_preferences": {0: "none"}}],
            "radios": [{"id": 1, "on": False, "talkgroup": "1", "scan": [1]}],
        }
    )
    assert read_back(fleetmap) == fleetmap


texts = st.text(min_size=1, max_size=12) | st.text(
    "aN \xa0#:,'\"\u201c\u201d-0.1e\n`", min_size=1, max_size=6
)


@settings(derandomize=True, database=None, deadline=None, max_examples=100)
@given(texts)
def test_any_text_reads_back_and_no_comment_leaks_into_the_data(text):
    talkgroup = {"name": "x" + text, "id": 1, "description": text}
    fleetmap = Fleetmap.model_validate({**SMALL, "talkgroups": [talkgroup]})
    comments = {("talkgroups", 0): text}
    assert read_back(fleetmap, header=text, notes=comments, headings=comments) == fleetmap
