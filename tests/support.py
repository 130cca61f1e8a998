"""Helpers for tests that need something from the machine."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
BIN = Path(sys.executable).parent


def unavailable(reason):
    """Skip the test, except where `.ci/run` has promised that everything is there."""
    if os.environ.get("ZONELAB_NO_SKIPS"):
        pytest.fail(reason)
    pytest.skip(reason)


def need(program):
    """The path of a system program."""
    return shutil.which(program) or unavailable(f"{program} is not installed")


def command(program, *arguments, timeout=120, **options):
    """Run one of our programs as a user would."""
    line = [BIN / program, *map(str, arguments)]
    return subprocess.run(line, capture_output=True, text=True, timeout=timeout, **options)
