import ast
import json
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest

from tests.installing import install
from tests.support import ROOT, need, unavailable

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
PACKAGES = PROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]


@pytest.fixture(autouse=True)
def nothing_else_on_the_path(monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)


def packages_of(programs):
    return next(programs.parent.glob("lib/*/site-packages"))


def tracked(*listing):
    need("git")
    found = subprocess.run(["git", *listing, *PACKAGES], cwd=ROOT, capture_output=True, text=True)
    return found.stdout.split() or unavailable("this is not a git checkout")


def carries_calls(programs, folder, *line):
    where = subprocess.check_output(
        [programs / "python", "-P", "-c", "import zonelab; print(zonelab.__file__)"], cwd=folder, text=True
    )
    assert where.startswith(str(programs.parent))
    line = [programs / "zonelab", *line, "--events", "events.jsonl"]
    done = subprocess.run(line, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    events = [json.loads(line)["event"] for line in (folder / "events.jsonl").read_text().splitlines()]
    return "call_granted" in events


def test_the_wheel_carries_calls_outside_the_checkout(installed, tmp_path):
    (tmp_path / "protocol.py").write_text("raise SystemExit('the user has a module of this name')")
    options = ["--port", "0", "--duration", "6s", "--calls-per-hour", "20000"]
    assert carries_calls(installed, tmp_path, "up", "classroom", *options)


def test_the_wheel_has_every_file_of_the_packages(installed):
    present = [name for name in tracked("ls-files") if (ROOT / name).exists()]
    assert [name for name in present if not (packages_of(installed) / name).exists()] == []


def test_an_install_from_a_git_url_is_whole_and_carries_calls(tmp_path):
    committed = tracked("ls-tree", "-r", "--name-only", "HEAD")
    programs = install(f"git+file://{ROOT}", tmp_path / "env", "--no-compile")
    assert [name for name in committed if not (packages_of(programs) / name).exists()] == []
    assert [name for name in PROJECT["project"]["scripts"] if not (programs / name).exists()] == []
    assert carries_calls(programs, tmp_path, "run", "group-call")


def test_every_imported_library_is_declared():
    def plain(requirement):
        return re.sub(r"[-_.]", "", re.match(r"[\w.-]+", requirement)[0]).lower()

    extras = PROJECT["project"]["optional-dependencies"]
    declared = {
        plain(line)
        for line in [
            *PROJECT["project"]["dependencies"],
            *extras["pytest"],
            *extras["locust"],
            *extras["voice"],
        ]
    }
    imported = set()
    for path in (path for package in PACKAGES for path in (ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = (
                    [node.module] if isinstance(node, ast.ImportFrom) else [each.name for each in node.names]
                )
                imported |= {name.partition(".")[0] for name in names}
    sources = packages_distributions()
    libraries = imported - set(sys.stdlib_module_names) - set(PACKAGES)
    assert "construct" in libraries
    assert [name for name in libraries if not declared & set(map(plain, sources.get(name, [name])))] == []
