import json

import pytest

from trunking.events.radios import PttResult
from trunking.fleetmap.plan import Plan
from zonelab.importers.convert import import_files
from zonelab.systems.virtual import Simulation


def test_every_real_file_imports_with_its_known_kind_and_counts(reference_data):
    folder = reference_data / "real-files"
    expected = json.loads((folder / "expected.json").read_text())
    found = {}
    for name, facts in expected.items():
        result = import_files([folder / name])
        known = {**result.counts, "kind": result.kinds[str(folder / name)], "pair": facts["pair"]}
        found[name] = {key: known[key] for key in facts}
    assert found == expected


def test_no_frequency_of_a_statewide_vhf_system_is_lost(reference_data):
    sites = import_files([reference_data / "real-files" / "trs_sites_6364.csv"]).fleetmap.sites
    assert len({channel.downlink for site in sites for channel in site.control + site.voice}) == 287


@pytest.mark.parametrize(
    "names",
    [
        ["MSWIN Sites.csv", "trs_tg_4879.csv"],
        ["trs_sites_6364.csv"],
        ["grn_trunk.tsv", "grn.tsv"],
        ["mtrtrs-playlist.xml"],
        ["rid_acl.example.dat"],
    ],
    ids=["700 MHz statewide", "VHF statewide", "UHF", "control channels only", "defaults only"],
)
def test_an_imported_system_carries_calls(reference_data, names):
    fleetmap = import_files([reference_data / "real-files" / name for name in names]).fleetmap
    simulation, events = Simulation(Plan(fleetmap)), []
    simulation.listeners.append(events.extend)
    simulation.run(simulation.do("add_radios", count=30)["over"] + 5)
    simulation.do("traffic", calls_per_hour=3600, duration=8)
    simulation.run(10)
    outcomes = [event.outcome for event in events if isinstance(event, PttResult)]
    assert outcomes.count("granted") >= 3
    assert not {"denied", "unanswered"} & set(outcomes)
