import subprocess
import sys

import pytest

from tests.support import ROOT, need

RADIOS = ROOT / "examples" / "radios"


@pytest.fixture(scope="session")
def radios(tmp_path_factory):
    """Each radio's command. Isolated and without site packages, Python can import nothing of ours."""
    program = tmp_path_factory.mktemp("radio") / "radio"
    strict = ["-std=c11", "-Wall", "-Wextra", "-pedantic", "-Werror"]
    subprocess.run([need("gcc"), *strict, "-o", program, RADIOS / "radio.c"], check=True)
    return {"python": [sys.executable, "-I", "-S", str(RADIOS / "radio.py")], "c": [str(program)]}
