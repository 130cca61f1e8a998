"""The fleetmap with the stored changes laid over it."""

from collections.abc import Iterable, Mapping
from typing import Any

from trunking.calls.directory import Directory

# The keys, anywhere in a fleetmap, that may refer to a talkgroup or to a radio by name.
_TALKGROUP_KEYS = {"talkgroup", "talkgroups", "members", "scan", "channels", "tactical"}
_RADIO_KEYS = {"radio", "units", "control_stations", "backup"}


def merged_fleetmap(directory: Directory, suspended: Iterable[str]) -> dict[str, Any]:
    """As it would be written in a file."""
    plan = directory.plan
    data = plan.fleetmap.model_dump(mode="json", exclude_unset=True)
    renames = []
    for section, name, keys, listed, changed in (
        ("talkgroups", "name", _TALKGROUP_KEYS, plan.talkgroups, directory.changed_talkgroups),
        ("radios", "alias", _RADIO_KEYS, plan.radios, directory.changed_radios),
    ):
        entries = {entry["id"]: entry for entry in data.get(section, ())}
        entries |= {number: e.model_dump(mode="json", exclude_unset=True) for number, e in changed.items()}
        data[section] = list(entries.values())
        olds = {number: getattr(listed.get(number), name, None) for number in changed}
        news = {number: entries[number].get(name) for number in changed}
        if renamed := {old.casefold(): news[n] or n for n, old in olds.items() if old and old != news[n]}:
            renames.append((keys, renamed))
    for keys, renamed in renames:
        data = _follow(data, keys, renamed)
    return data | _agencies(data, list(suspended))


def _follow(value: Any, keys: set[str], renamed: Mapping[str, int | str], is_ref: bool = False) -> Any:
    if isinstance(value, dict):
        return {key: _follow(item, keys, renamed, key in keys) for key, item in value.items()}
    if isinstance(value, list):
        return [_follow(item, keys, renamed, is_ref) for item in value]
    return renamed.get(value.casefold(), value) if is_ref and isinstance(value, str) else value


def _agencies(data: dict[str, Any], suspended: list[str]) -> dict[str, Any]:
    """Once one agency is listed, all must be."""
    if not (suspended or data.get("agencies")):
        return {}
    names = [agency["name"] for agency in data.get("agencies", ())] + suspended
    names += [radio.get("agency") for radio in data["radios"]]
    names += [
        name for group in data["talkgroups"] for name in (group.get("owner"), *group.get("authorised", ()))
    ]
    spelled: dict[str, str] = {}
    for name in filter(None, names):
        spelled.setdefault(name.casefold(), name)
    off = {name.casefold() for name in suspended}
    return {"agencies": [{"name": name, "suspended": key in off} for key, name in spelled.items()]}
