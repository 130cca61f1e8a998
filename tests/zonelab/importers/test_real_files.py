import json

from zonelab.importers.convert import import_files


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
