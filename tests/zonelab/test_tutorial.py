import os
import re
import subprocess

from tests.support import BIN, ROOT

STEP = re.compile(r"(?s)(?:as\s`(\S+)`:\n\n)?```(\w+)\n(.*?)```")


def test_every_command_and_file_of_the_tutorial_works(tmp_path):
    environment = os.environ | {
        "PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}",
        "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
        "PYTEST_ADDOPTS": "-p asyncio -p zonelab",
    }
    output = ""
    for name, language, text in STEP.findall((ROOT / "docs/tutorial.md").read_text()):
        if language == "python":
            (tmp_path / name).write_text(text)
            continue
        done = subprocess.run(
            ["sh", "-ec", text], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert (done.returncode, done.stderr) == (0, ""), done.stdout
        output += done.stdout
    assert re.findall(r"(\d+) passed", output) == ["2", "3"]
    assert "GRP_V_CH_GRANT" in output and "call-never-ends" in output
