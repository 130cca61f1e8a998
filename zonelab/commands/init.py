import json
import re
from pathlib import Path
from typing import Annotated

import typer

from trunking.errors import BadInput, suggestion
from zonelab.scenario.load import LIBRARY, named_scenarios
from zonelab.scenario.schema import SCHEMAS

STARTER = LIBRARY.with_name("starter")
PYTEST_INI = "[pytest]\nasyncio_mode = auto\nasyncio_default_fixture_loop_scope = function\n"
STARTER_FLEETMAP = "fleetmaps/two-sites.yaml"  # the one that the starter's tests are written for


def command(
    folder: Annotated[Path, typer.Argument(help="It is made if need be.")] = Path(),
    scenario: Annotated[
        str, typer.Option("--from", metavar="NAME", help="The named scenario to start from.")
    ] = "group-call",
) -> None:
    """Write a working fleetmap, scenario and test to start from."""
    files = {folder / name: text for name, text in _files(scenario).items()}
    if folder.exists() and not folder.is_dir():
        raise BadInput(f"{folder}: not a folder")
    if not (folder.exists() and any(folder.iterdir())):  # or else it could displace a project's own settings
        files[folder / "pytest.ini"] = PYTEST_INI
    if taken := [path for path in files if path.exists() or path.is_symlink()]:
        raise BadInput(*(f"{path}: this is there already, so nothing was written" for path in taken))
    for path, text in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        print(f"wrote {path}")
    print(f"\nNext: zonelab run {folder / 'scenario.yaml'}")
    if (tests := folder / "test_listener.py") in files:
        print(f"      pytest {tests}")


def _files(name: str) -> dict[str, str]:
    named = named_scenarios()
    if name not in named:
        hint = suggestion(name, named) or "; `zonelab run --list` gives the names"
        raise BadInput(f"there is no named scenario '{name}'{hint}")
    before, fleetmap, after = re.split(r"(fleetmaps/\S+)", named[name].read_text("utf-8"))
    files = {}
    texts = {"fleetmap": (LIBRARY / fleetmap).read_text("utf-8"), "scenario": f"{before}fleetmap.yaml{after}"}
    for kind, text in texts.items():
        files[f"{kind}.yaml"] = f"# yaml-language-server: $schema=schemas/{kind}.json\n{text}"
        files[f"schemas/{kind}.json"] = json.dumps(SCHEMAS[kind](), indent=1) + "\n"
    if fleetmap == STARTER_FLEETMAP:
        files |= {path.name: path.read_text("utf-8") for path in sorted(STARTER.glob("*.py"))}
    return files
