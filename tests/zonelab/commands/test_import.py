import json

import pytest

from tests.support import command

SITES = "Site Dec,Description,Lat,Lon,Frequencies\n1,North,48,-101,851.0125c,851.2625\n"
TALKGROUPS = "Decimal,Alpha Tag,Mode\n101,Fire,D\n101,Law,D\n"


@pytest.fixture
def zonelab(tmp_path):
    (tmp_path / "sites.csv").write_text(SITES)
    (tmp_path / "groups.csv").write_text(TALKGROUPS)
    return lambda *arguments: command("zonelab", *arguments, cwd=tmp_path)


def test_an_import_reports_its_counts_and_warnings_and_passes_check(zonelab):
    done = zonelab("import", "groups.csv", "sites.csv", "-o", "out.yaml", "--json")
    counts = {"sites": 1, "talkgroups": 1, "radios": 0}
    cause = "skipped ('Law'): talkgroup 101 is already on line 2"
    assert json.loads(done.stdout) == {
        **counts,
        "files": [{"file": "groups.csv", "kind": "tr-talkgroups"}, {"file": "sites.csv", "kind": "rr-sites"}],
        "warnings": [{"file": "groups.csv", "line": 3, "cause": cause}],
    }
    assert (done.returncode, done.stderr) == (0, f"warning: groups.csv:3: {cause}\n")
    assert json.loads(zonelab("check", "out.yaml", "--json").stdout) == counts


def test_an_existing_file_is_overwritten_only_on_request_and_never_by_a_failed_import(zonelab, tmp_path):
    output = tmp_path / "out.yaml"
    output.write_text("mine")
    refused = zonelab("import", "sites.csv", "-o", output)
    failed = zonelab("import", "lost.csv", "sites.csv", "gone.csv", "-o", output, "--force")
    assert (refused.returncode, failed.returncode, output.read_text()) == (2, 2, "mine")
    assert "--force" in refused.stderr
    assert [line.split(": ")[1] for line in failed.stderr.splitlines()] == ["lost.csv", "gone.csv"]
    assert zonelab("import", "sites.csv", "-o", output, "--force").returncode == 0
    assert "name: North" in output.read_text()


def test_an_input_is_never_overwritten(zonelab, tmp_path):
    assert zonelab("import", "sites.csv", "-o", "sites.csv", "--force").returncode == 2
    assert (tmp_path / "sites.csv").read_text() == SITES
