"""YAML and JSON configurations: dvmhost's talkgroup rules, and the systems of trunk-recorder and OP25."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from trunking.errors import BadInput
from trunking.files.document import Document
from trunking.files.problems import Place
from trunking.files.tolerance import find_key
from trunking.files.yaml_reader import JSON_START
from zonelab.importers import cells, frequencies
from zonelab.importers.found import Companion, ListOf, Site, Source, Talkgroup
from zonelab.importers.identifiers import programmed_nac

T = TypeVar("T")

_STRING_OR_COMMENT = re.compile(r'"(?:[^"\\\n]|\\.)*+"?|(//[^\n]*+|/\*.*?(?:\*/|\Z))', re.DOTALL)
_COMPANIONS: dict[str, ListOf] = {
    "talkgroupsFile": "talkgroups",
    "tgid_tags_file": "talkgroups",
    "unitTagsFile": "radios",
    "rid_tags_file": "radios",
}


@dataclass(frozen=True)
class _Node:
    """A part of a document, which may be missing or of any shape."""

    source: Source
    document: Document
    value: Any
    place: Place = ()

    def __getitem__(self, key: str) -> "_Node":
        value = self.value.get(find_key(self.value, key)) if isinstance(self.value, dict) else None
        return _Node(self.source, self.document, value, (*self.place, key))

    def __contains__(self, key: str) -> bool:
        return isinstance(self.value, dict) and find_key(self.value, key) is not None

    def items(self) -> Iterator["_Node"]:
        """One value stands for a list of it."""
        listed = self.value if isinstance(self.value, list) else [] if self.value is None else [self.value]
        return (_Node(self.source, self.document, item, (*self.place, n)) for n, item in enumerate(listed))

    @property
    def text(self) -> str:
        return (
            "" if self.value is None or isinstance(self.value, dict | list) else cells.text(str(self.value))
        )

    @property
    def line(self) -> int:
        return self.document.line(self.place)

    def warn(self, cause: str) -> None:
        self.source.warn(self.line, cause)

    def read(self, reader: Callable[[str], T], default: T) -> T:
        try:
            return reader(self.text) if self.text else default
        except ValueError as error:
            self.warn(f"{self.place[-1]} is left out: {error}")
            return default


def read_config(source: Source, text: str) -> None:
    if JSON_START.match(text):  # trunk-recorder allows comments
        text = _STRING_OR_COMMENT.sub(
            lambda match: "\n" * match[1].count("\n") if match[1] else match[0], text
        )
    document = Document(text, source.name)
    for line, slip in document.slips:
        source.warn(line, f"skipped: {slip}")
    root = _Node(source, document, document.data)
    if "groupVoice" in root:
        source.is_a("dvm-talkgroups")
        for rule in root["groupVoice"].items():
            _read_rule(source, rule)
    elif "systems" in root:
        source.is_a("tr-config")
        _read_systems(source, root["systems"], "shortName", "control_channels")
    elif "chans" in root["trunking"]:
        source.is_a("op25-config")
        module = root["trunking"]["module"]
        if re.search("smartnet|trbo", module.text, re.IGNORECASE):
            module.warn(f"skipped its systems: {module.text} is not for P25")
        else:
            _read_systems(source, root["trunking"]["chans"], "sysname", "control_channel_list")
    elif "sites" in root and "talkgroups" in root:
        raise BadInput(f"{source.name}: this is a fleetmap already; `zonelab check` and `zonelab up` take it")
    else:
        raise BadInput(
            f"{source.name}: YAML or JSON, but without dvmhost's `groupVoice`, trunk-recorder's `systems`"
            " or OP25's `trunking`"
        )


def _read_rule(source: Source, rule: _Node) -> None:
    name, config = rule["name"].text, rule["config"]
    try:
        number = cells.whole(rule["source"]["tgid"].text)
    except ValueError as error:
        rule.warn(f"skipped the rule '{name}' for its source tgid: {error}")
        return
    if used := [
        key
        for key in ("inclusion", "exclusion", "rewrite", "always", "preferred", "rid_permitted")
        if config[key].value
    ]:
        rule.warn(
            f"lists of peers and radios have no place in a fleetmap, and are left out: {', '.join(used)}"
        )
    enabled = config["active"].read(cells.yes_or_no, True)
    line = rule["source"]["tgid"].line
    source.add_talkgroup(Talkgroup(source, line, number, name, rule["alias"].text, enabled=enabled))


def _read_systems(source: Source, systems: _Node, name_key: str, control_key: str) -> None:
    """What these programs call a system is one site."""
    for system in systems.items():
        site = Site(source, system.line, system[name_key].text)
        if system["type"].text.lower() not in ("", "p25") or not system[control_key].value:
            kind = system["type"].text or "no control channel"
            site.warn(f"skipped the system '{site.name}': {kind}, not trunked P25")
            continue
        for channel in system[control_key].items():
            frequencies.read_into(site, str(channel.value), control=True)
        site.nac = system["nac"].read(partial(programmed_nac, site), None)
        source.sites.append(site)
        for key, list_of in _COMPANIONS.items():
            if system[key].text:
                source.companions.append(Companion(system[key].line, system[key].text, list_of))
