"""The manual is true where a test can tell."""

import re
from typing import get_args

from pydantic import BaseModel

from tests.support import ROOT
from trunking.files.document import Document
from trunking.fleetmap.load import read_fleetmap
from trunking.fleetmap.model import Fleetmap
from trunking.fleetmap.plan import Plan
from zonelab.systems.virtual import Simulation

DOCS = ROOT / "docs"
PAGES = {path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]}


def keys(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield field.alias or name
            yield from keys(field.annotation)
    for inner in get_args(annotation):
        yield from keys(inner)


def test_every_fleetmap_key_is_described():
    text = "".join(PAGES[DOCS / name] for name in ("fleetmap.md", "behaviour.md", "dispatch.md"))
    assert sorted({key for key in keys(Fleetmap) if not re.search(rf"[`.{{ ]{key}[`.:]", text)}) == []


def test_the_fleetmap_pages_example_carries_a_call():
    example = re.search(r"```yaml\n(.*?)```", PAGES[DOCS / "fleetmap.md"], re.DOTALL)[1]
    simulation, events = Simulation(Plan(read_fleetmap(Document(example, "example")))), []
    simulation.listeners.append(events.extend)
    simulation.run(10)
    simulation.do("ptt", radio="ENGINE-1", duration=1)
    simulation.run(2)
    assert [event.sites for event in events if event.event == "call_granted"] == [["RIDGE"]]


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    links = [(page, link) for page, text in PAGES.items() for link in re.findall(r"\]\(([^)#:]+)[)#]", text)]
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []
    listed = {ROOT / link for page, link in links if page.name == "README.md"}
    assert [page.name for page in PAGES if page.parent == DOCS and page not in listed] == []
