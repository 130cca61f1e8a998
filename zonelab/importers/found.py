"""What the readers find in users' files, before it is made into a fleetmap."""

from dataclasses import dataclass, field
from pathlib import PureWindowsPath
from typing import Literal, NamedTuple

from protocol.values import MAX_RADIO, MAX_TALKGROUP

ListOf = Literal["talkgroups", "radios"]
_LONGEST_NAME = 160


class Remark(NamedTuple):
    """A warning about one line."""

    file: str
    line: int
    cause: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.cause}"


class Companion(NamedTuple):
    """A file that a configuration names."""

    line: int
    file: str
    list_of: ListOf

    @property
    def name(self) -> str:
        return PureWindowsPath(self.file).name.casefold()  # which takes either slash


@dataclass(slots=True)
class Entry:
    source: "Source"
    line: int

    def warn(self, cause: str) -> None:
        self.source.warn(self.line, cause)

    def cited_from(self, other: "Entry") -> str:
        """Where this entry is, for a warning about `other`."""
        return f"line {self.line}" if other.source is self.source else f"{self.source.name}:{self.line}"

    def fill_from(self, other: "Entry", *keys: str) -> list[str]:
        """Take the values that only `other` has, and give their keys."""
        blank = (None, "")
        taken = [key for key in keys if getattr(self, key) in blank and getattr(other, key) not in blank]
        for key in taken:
            setattr(self, key, getattr(other, key))
        return taken

    def fitted(self, name: str) -> str:
        """Short enough for a fleetmap, with room for a suffix."""
        if len(name) > _LONGEST_NAME:
            self.warn(f"'{name[:30]}...' is cut to {_LONGEST_NAME} characters")
        return name[:_LONGEST_NAME].rstrip()


@dataclass(slots=True)
class Site(Entry):
    """Frequencies are in hertz."""

    name: str = ""
    id: int | None = None
    rfss: int = 1
    county: str = ""
    position: tuple[float, float] | None = None
    range_km: float | None = None
    nac: int | None = None
    wacn: int | None = None
    system_id: int | None = None
    control: list[int] = field(default_factory=list)
    voice: list[int] = field(default_factory=list)
    one_frequency_a_row: bool = False


@dataclass(slots=True)
class Talkgroup(Entry):
    id: int
    name: str = ""
    description: str = ""
    category: str = ""
    service: str = ""
    encrypted: bool = False
    enabled: bool = True
    priority: int = 10


@dataclass(slots=True)
class Radio(Entry):
    id: int
    name: str = ""
    serial: str = ""
    agency: str = ""
    kind: str = "portable"
    talkgroup: str = ""
    enabled: bool = True


@dataclass(eq=False)
class Source:
    """One file."""

    name: str
    list_of: ListOf | None = None
    """What the user, or a configuration, says that a bare list of IDs holds."""
    kinds: list[str] = field(default_factory=list)
    system: str = ""
    sites: list[Site] = field(default_factory=list)
    talkgroups: list[Talkgroup] = field(default_factory=list)
    radios: list[Radio] = field(default_factory=list)
    companions: list[Companion] = field(default_factory=list)
    bare_lists: list[ListOf] = field(default_factory=list)
    """What each list of only IDs and names was taken for."""
    warnings: list[Remark] = field(default_factory=list)

    def warn(self, line: int, cause: str) -> None:
        self.warnings.append(Remark(self.name, line, cause))

    def warn_once(self, lines: list[int], cause: str) -> None:
        """One warning for a quirk that runs through the file."""
        runs: list[list[int]] = []
        for line in lines:
            if runs and line - runs[-1][1] <= 1:
                runs[-1][1] = line
            else:
                runs.append([line, line])
        if lines:
            listed = ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)
            self.warn(lines[0], f"{cause} (lines {listed})" if lines[1:] else cause)

    def merges(self, noun: str, first_lines: dict[str, int]) -> None:
        """Warn if the file holds several of what a fleetmap has one of."""
        if len(first_lines) > 1:
            names = ", ".join(f"'{name}'" for name in first_lines)
            self.warn(list(first_lines.values())[1], f"several {noun} go into one fleetmap: {names}")

    def is_a(self, kind: str) -> None:
        if kind not in self.kinds:
            self.kinds.append(kind)

    def add_talkgroup(self, talkgroup: Talkgroup) -> None:
        if 1 <= talkgroup.id <= MAX_TALKGROUP:
            self.talkgroups.append(talkgroup)
        else:
            talkgroup.warn(f"skipped: {talkgroup.id} is not a P25 talkgroup ID (1 to {MAX_TALKGROUP})")

    def add_radio(self, radio: Radio) -> None:
        if 1 <= radio.id <= MAX_RADIO:
            self.radios.append(radio)
        else:
            radio.warn(f"skipped: {radio.id} is not a P25 radio ID (1 to {MAX_RADIO})")
