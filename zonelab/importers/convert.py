"""From users' files to a checked fleetmap and its text."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from trunking.errors import BadInput
from trunking.files.text import read_bytes
from trunking.fleetmap.checks import check
from trunking.fleetmap.model import Fleetmap
from trunking.fleetmap.write import fleetmap_yaml
from zonelab.importers.draft import DEFAULT, Draft
from zonelab.importers.fleet import add_radios, add_talkgroups, distinct
from zonelab.importers.found import ListOf, Remark, Site, Source
from zonelab.importers.kinds import read_source
from zonelab.importers.sites import add_sites, distinct_sites, move_uplink


@dataclass(frozen=True)
class Imported:
    fleetmap: Fleetmap
    text: str
    counts: dict[str, int]
    """Of the sites, talkgroups and radios that were read, so without defaults."""
    kinds: dict[str, str]
    """What each file was taken for."""
    warnings: list[Remark]


def import_files(
    paths: Sequence[Path], name: str | None = None, list_of: ListOf | None = None, encoding: str | None = None
) -> Imported:
    """Raises BadInput, naming every file that cannot be read."""
    sources = _read_all(paths, list_of, encoding)
    sites = distinct_sites([site for source in sources for site in source.sites])
    talkgroups = [talkgroup for source in sources for talkgroup in source.talkgroups]
    talkgroups = distinct("talkgroup", talkgroups, "name", "description", "category", "service")
    radios = [radio for source in sources for radio in source.radios]
    radios = distinct("radio", radios, "name", "serial", "agency", "talkgroup")

    draft = Draft()
    if name := name or next((source.system for source in sources if source.system), None):
        draft.system["name"] = name.strip()[:200] or "P25 system"
    add_sites(draft, sites)
    add_talkgroups(draft, talkgroups)
    add_radios(draft, radios)
    for key in ("name", "wacn", "system_id", "nac"):
        if key not in draft.system:
            draft.notes["system", key] = DEFAULT

    fleetmap = _checked(draft, sites)
    kinds = {source.name: ", ".join(source.kinds) for source in sources}
    header = "Made by `zonelab import` from:\n"
    header += "".join(f"  {Path(file).name} ({kind})\n" for file, kind in kinds.items())
    header += f'What those files lack is marked "{DEFAULT}". Frequencies are downlinks in MHz.'
    return Imported(
        fleetmap,
        fleetmap_yaml(fleetmap, header, draft.notes, draft.headings),
        {"sites": len(sites), "talkgroups": len(talkgroups), "radios": len(radios)},
        kinds,
        [remark for source in sources for remark in sorted(source.warnings, key=lambda remark: remark[:2])],
    )


def _checked(draft: Draft, sites: list[Site]) -> Fleetmap:
    """The files give no uplinks, and on VHF two assumed ones can meet. Those are moved apart."""
    for shift in (12_500, 25_000, 37_500, None):
        fleetmap = Fleetmap.model_validate({"system": draft.system, **draft.sections})
        problems = check(fleetmap)
        for problem in problems:
            match problem.place:
                case ("sites", int(n), str(key), int(m)) if shift and key in ("control", "voice"):
                    downlink = getattr(fleetmap.sites[n], key)[m].downlink
                    move_uplink(draft.sections["sites"][n], sites[n], downlink, shift)
                case _:
                    files = ", ".join(dict.fromkeys(site.source.name for site in sites))
                    raise BadInput(*(f"{files}: {problem}" for problem in problems))
        if not problems:
            break
    return fleetmap


def _read_all(paths: Sequence[Path], list_of: ListOf | None, encoding: str | None) -> list[Source]:
    sources, problems = {}, []
    for path in dict.fromkeys(paths):
        try:
            data = read_bytes(path)
            sources[path] = read_source(Source(str(path), list_of), data, encoding), data
        except BadInput as error:
            problems.append(str(error))
    if problems:
        raise BadInput(*problems)

    # A file that another names is never opened unasked: the name could be any path on the machine.
    given = {path.name.casefold(): path for path in paths}
    for source, _ in list(sources.values()):
        for companion in {each.name: each for each in reversed(source.companions)}.values():
            if companion.name not in given:
                source.warn(
                    companion.line, f"this names '{companion.file}'; give that file too, to import it"
                )
                continue
            named, data = sources[given[companion.name]]
            if named.bare_lists and not named.list_of:
                again = read_source(Source(named.name, companion.list_of), data, encoding)
                sources[given[companion.name]] = again, data
    return [source for source, _ in sources.values()]
