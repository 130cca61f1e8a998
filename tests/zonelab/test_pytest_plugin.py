import os
import re

from tests.support import ROOT, command
from zonelab.scenario.load import LIBRARY


def run_pytest(folder, text, *options):
    (folder / "test_it.py").write_text(text)
    (folder / "pytest.ini").write_text(
        "[pytest]\nasyncio_mode=auto\nasyncio_default_fixture_loop_scope=session"
    )
    environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    return command("pytest", "-p", "zonelab", *options, cwd=folder, env=environment).stdout


def test_an_unrelated_run_loads_none_of_the_emulator(tmp_path):
    text = """
import sys
import pytest

@pytest.fixture
def lab():
    return "my own"

def test_unrelated(lab):
    assert lab == "my own"
    ours = ("zonelab", "trunking", "protocol", "pydantic", "aiohttp", "uvloop", "pytest_asyncio")
    loaded = sorted(name for name in sys.modules if name.startswith(ours))
    assert loaded == ["zonelab", "zonelab.pytest_plugin"]

def test_without_asyncio(live_lab):
    pass
"""
    output = run_pytest(tmp_path, text)
    assert re.search("1 passed,.* 1 error", output) and "fixtures need" in output, output


def test_the_manuals_examples_and_the_fixtures_work_under_xdist(tmp_path):
    (tmp_path / "mine.yaml").write_text((LIBRARY / "fleetmaps/vhf.yaml").read_text())
    examples = re.findall("(?s)```python\n(.*?)```", (ROOT / "docs/testing.md").read_text())
    text = (
        "\n".join(["import pytest", *examples])
        + """
@pytest.mark.zonelab("mine.yaml")
async def test_a_plain_assert(lab):
    await lab.ptt("ENGINE-1", 1)
    assert (await lab.expect("call_granted")).frequencies == []

@pytest.mark.zonelab(sead=1)
async def test_a_bad_mark(lab):
    pass

@pytest.mark.zonelab("clasroom")
async def test_a_bad_system(lab):
    pass
"""
    )
    output = run_pytest(tmp_path, text, "-p", "asyncio", "-p", "xdist", "-n", "2")
    assert "1 failed, 3 passed, 2 errors" in output, output
    assert re.search(r"- zonelab -+\nLast actions:\n.*ptt radio=ENGINE-1(?s:.*) GRP_V_REQ ", output)
    assert "not sead" in output
    assert "\nzonelab: clasroom: no such file or preset" in output and "find_system" not in output
