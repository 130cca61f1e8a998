"""SDRTrunk playlists: P25 channels become sites, and P25 aliases talkgroups and radios."""

from collections import defaultdict
from dataclasses import dataclass, field
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl, Locator

from defusedxml import DefusedXmlException
from defusedxml.sax import parseString

from trunking.errors import BadInput
from trunking.files import limits
from zonelab.importers import cells, frequencies
from zonelab.importers.found import Radio, Site, Source, Talkgroup
from zonelab.importers.identifiers import hex_identifier, nac

_TALKGROUP_TYPES = ("talkgroup", "p25fullyqualifiedtalkgroup")
_RADIO_TYPES = ("radio", "p25fullyqualifiedradio")
# These say how to play or record an alias, not whom it names.
_LISTENING_TYPES = ("priority", "record", "nonrecordable", "broadcastchannel")


@dataclass(slots=True)
class _Element:
    """Names are in lower case."""

    tag: str
    line: int
    attributes: dict[str, str]
    text: list[str] = field(default_factory=list)
    children: list["_Element"] = field(default_factory=list)

    def __getitem__(self, name: str) -> str:
        return cells.text(self.attributes.get(name, ""))

    def all(self, tag: str) -> list["_Element"]:
        """At any depth, since old playlists wrap their lists."""
        return [
            found for child in self.children for found in ([child] if child.tag == tag else child.all(tag))
        ]


class _Tree(ContentHandler):
    """ElementTree would not keep the lines."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.name = name
        self.open = [_Element("", 1, {})]

    def setDocumentLocator(self, locator: Locator) -> None:
        self.locator = locator

    @property
    def line(self) -> int:
        return self.locator.getLineNumber() or 1

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        if len(self.open) > limits.NESTING:
            raise BadInput(
                f"{self.name}:{self.line}: nested deeper than the limit of {limits.NESTING} levels"
            )
        element = _Element(name.lower(), self.line, {key.lower(): value for key, value in attrs.items()})
        self.open[-1].children.append(element)
        self.open.append(element)

    def endElement(self, name: str) -> None:
        self.open.pop()

    def characters(self, content: str) -> None:
        if not content.isspace():
            self.open[-1].text.append(content)


def _parse(source: Source, text: str) -> _Element:
    # The text is decoded already, so a declaration's encoding no longer holds.
    before, declaration, rest = text.partition("<?xml ")
    if declaration and not before.strip():
        declared, _, rest = rest.partition("?>")
        text = before + "\n" * declared.count("\n") + rest
    tree = _Tree(source.name)
    try:
        parseString(text.encode(errors="replace"), tree, forbid_dtd=True)
    except SAXParseException as error:
        raise BadInput(f"{source.name}:{error.getLineNumber()}: broken XML: {error.getMessage()}") from None
    except DefusedXmlException:
        line = text.count("\n", 0, max(0, text.find("<!DOCTYPE"))) + 1
        raise BadInput(f"{source.name}:{line}: a DOCTYPE or entity declaration is not allowed") from None
    return tree.open[0].children[0]


def read_playlist(source: Source, text: str) -> None:
    playlist = _parse(source, text)
    if playlist.tag != "playlist":
        raise BadInput(
            f"{source.name}:{playlist.line}: XML, but a <{playlist.tag}>, not an SDRTrunk <playlist>"
        )
    source.is_a("sdrtrunk-playlist")
    lists: dict[str, int] = {}
    skipped: dict[str, list[int]] = defaultdict(list)
    for alias in playlist.all("alias"):
        for identifier in alias.all("id"):
            if cause := _read_id(source, alias, identifier):
                skipped[cause].append(identifier.line)
            elif identifier["type"].lower() not in _LISTENING_TYPES:
                lists.setdefault(alias["list"], alias.line)
        if all(identifier["type"].lower() in _LISTENING_TYPES for identifier in alias.all("id")):
            skipped["an alias with no ID"].append(alias.line)
    for cause, lines in skipped.items():
        source.warn_once(lines, f"skipped: {cause}")
    source.merges("alias lists", lists)

    systems: dict[str, int] = {}
    for channel in playlist.all("channel"):
        if _read_channel(source, channel):
            systems.setdefault(channel["system"], channel.line)
    source.merges("systems", systems)
    source.system = next(iter(systems), "")


def _read_id(source: Source, alias: _Element, identifier: _Element) -> str | None:
    """Gives the cause if it is skipped."""
    kind, protocol = identifier["type"].lower(), identifier["protocol"]
    if kind in _LISTENING_TYPES:
        return None
    if protocol and not protocol.upper().startswith(("APCO25", "P25")):
        return f"{protocol} is not P25"
    try:
        if kind == "talkgroupid":  # playlists before version 3: four hex digits, or six for a radio
            number = cells.hexadecimal(identifier["talkgroup"])
            kind = "radio" if len(identifier["talkgroup"]) > 4 else "talkgroup"
        elif kind in _TALKGROUP_TYPES + _RADIO_TYPES:
            number = cells.whole(identifier["value"])
        else:
            return f"a '{identifier['type']}' is not one talkgroup or radio"
    except ValueError as error:
        return f"a bad ID: {error}"
    if kind in _RADIO_TYPES:
        source.add_radio(Radio(source, identifier.line, number, alias["name"], agency=alias["group"]))
    else:
        source.add_talkgroup(
            Talkgroup(source, identifier.line, number, alias["name"], category=alias["group"])
        )
    return None


def _read_channel(source: Source, channel: _Element) -> bool:
    decoders = [decoder["type"] for decoder in channel.all("decode_configuration")]
    site = Site(source, channel.line, channel["site"] or channel["name"])
    if not any("p25" in decoder.lower() and "conventional" not in decoder.lower() for decoder in decoders):
        decoder = "".join(decoders).removeprefix("decodeConfig") or "no decoder"
        site.warn(f"skipped the channel '{channel['name']}': {decoder}, not trunked P25")
        return False
    for tuner in channel.all("source_configuration"):
        for cell in [tuner["frequency"], *("".join(child.text) for child in tuner.all("frequency"))]:
            frequencies.read_into(site, cells.text(cell), control=True)
    for scrambling in channel.all("scramble_parameters"):  # Phase 2 needs these, in decimal
        try:
            wacn, system, code = (f"{cells.whole(scrambling[key]):#x}" for key in ("wacn", "system", "nac"))
            site.wacn, site.system_id = hex_identifier(5, wacn) or None, hex_identifier(3, system) or None
            site.nac = nac(code)
        except ValueError as error:
            site.warn(f"the scramble parameters are left out: {error}")
    source.sites.append(site)
    return True
