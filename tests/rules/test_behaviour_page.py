"""The page on behaviour has every setting and the true value of each timer."""

import re
import sys

import pytest
from pydantic import BaseModel
from ruamel.yaml import YAML

import tests.rig  # noqa: F401  (it imports every core)
from tests.support import ROOT
from trunking.fleetmap.settings import Settings

PAGE = (ROOT / "docs/behaviour.md").read_text()
CORES = ("protocol", "trunking", "sitesim", "subscriber_sim")


def table(heading):
    section = PAGE.split(f"## {heading}\n")[1].split("\n## ")[0]
    return dict(re.findall(r"^\| `([\w.]+)` \| `?(.*?)`? \|", section, re.MULTILINE))


def keys(model, prefix=""):
    for name, value in model:
        yield from keys(value, f"{name}.") if isinstance(value, BaseModel) else [prefix + name]


def test_it_has_every_setting_with_its_default():
    shown, typed = table("Settings"), {}
    assert set(shown) == set(keys(Settings()))
    for key, text in shown.items():
        *section, name = key.split(".")
        place = typed.setdefault(section[0], {}) if section else typed
        place[name] = None if text == "none" else YAML(typ="safe").load(text)
    assert Settings.model_validate(typed).model_dump() == Settings().model_dump()


def test_each_timer_has_the_value_in_the_source():
    modules = [module for name, module in list(sys.modules.items()) if name.split(".")[0] in CORES]
    timers = table("Fixed timers")
    assert len(timers) > 30
    for name, seconds in timers.items():
        assert pytest.approx(float(seconds)) in [vars(module).get(name) for module in modules], name
