"""Faults for single messages, and putting any block on a control channel."""

import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, ValidationInfo, model_validator

from protocol import explicit_grant, tsbk
from protocol.block import BLOCK_SIZE, INBOUND, crc16
from protocol.contents import air_messages, link_messages
from protocol.explicit_grant import ExplicitGrant
from trunking.actions.base import RadioRef, TalkgroupRef
from trunking.actions.faults import AnySiteAction, Direction, SiteAction
from trunking.errors import suggestion
from trunking.files.tolerance import folded
from trunking.fleetmap.plan import Names
from trunking.schema import Duration, OneOrMore, Ref

LONGEST_DELAY = 600.0

RADIO_FIELD_NAMES = ("source_address", "source_id", "talker", "radio", "target_address")
RADIO_FIELDS = re.compile("|".join(RADIO_FIELD_NAMES))
# QUE_RSP and DENY_RSP name the talkgroup in `additional_info`.
TALKGROUP_FIELDS = re.compile(r"(super)?group_address(_\w)?|talkgroup|supergroup|address|additional_info")


def _known_names(patterns: list[str]) -> list[str]:
    known, found = air_messages() | link_messages(), []
    for typed in patterns:
        pattern = typed.strip().upper()
        matched = [pattern] if pattern in known else [n for n in air_messages() if fnmatchcase(n, pattern)]
        if not matched:
            raise ValueError(f"there is no message '{typed}'{suggestion(pattern, known)}")
        found += matched
    return list(dict.fromkeys(found))


def _numbers(values: dict[str, int | str], info: ValidationInfo) -> dict[str, int | str]:
    """Hex, and the names of radios and talkgroups, become numbers."""
    names, found = info.context if isinstance(info.context, Names) else None, {}
    for typed, value in values.items():
        key = folded(typed)
        of_radio, of_talkgroup = RADIO_FIELDS.fullmatch(key), TALKGROUP_FIELDS.fullmatch(key)
        if isinstance(value, str) and re.fullmatch(r"0[xX][0-9a-fA-F]{1,16}|[0-9]{1,20}", value):
            value = int(value, 16 if value[1:2] in ("x", "X") else 10)
        elif isinstance(value, str) and not (of_radio or of_talkgroup):
            raise ValueError(f"{key} takes a whole number as it is sent, not '{value}'")
        elif isinstance(value, str) and names:
            value = names.radio(value) if of_radio else names.talkgroup(value)
        if isinstance(value, int) and value < 0:
            raise ValueError(f"{key} cannot be negative")
        found[key] = value
    return found


Fields = Annotated[dict[str, Ref], AfterValidator(_numbers)]


def _check_fields(given: Iterable[str], have: Iterable[str], owner: str) -> None:
    have = list(have)
    for key in given:
        if key not in have:
            raise ValueError(
                f"{owner} has no field '{key}'{suggestion(key, have) or '; it has ' + ', '.join(have)}"
            )


def block_fields(name: str) -> list[str] | None:
    """The fields of a message that has a CRC, in order. None for any other."""
    kind = ExplicitGrant if name == ExplicitGrant.NAME else (tsbk.by_name() | tsbk.by_name(True)).get(name)
    return list(kind.__match_args__) if kind else None


def make_block(name: str, values: dict[str, Any]) -> bytes:
    """A TSBK or an explicit grant. Fields that are not given are 0."""
    have = block_fields(name)
    if have is None:
        hint = suggestion(name, filter(block_fields, air_messages()))
        raise ValueError(f"there is no control channel message '{name}'{hint}")
    _check_fields(values, have, name)
    kind: Any = (tsbk.by_name() | tsbk.by_name(True)).get(name, ExplicitGrant)
    # A name is left only when there is no fleetmap to look it up in, and then the result is only a check.
    return bytes(kind(*(value if isinstance(value := values.get(key), int) else 0 for key in have)).encode())


class MessageFault(AnySiteAction):
    message: Annotated[list[str], OneOrMore, Field(min_length=1), AfterValidator(_known_names)]
    """One name or several, as in docs/protocol.md. `*` stands for any letters, in messages on the air."""
    radio: RadioRef | None = None
    """Only messages from or to this radio."""
    talkgroup: TalkgroupRef | None = None
    fields: Fields = Field(default_factory=dict)
    """Only messages with these raw values."""
    direction: Direction = "both"
    count: Annotated[int, Field(ge=1)] | Literal["all"] = 1
    """How many, at each site. `all` lasts until `clear_faults`."""
    skip: int = Field(0, ge=0)
    """How many matching messages pass first."""

    @model_validator(mode="after")
    def _can_match(self) -> Self:
        known = air_messages() | link_messages()
        have = sorted({key for name in self.message for key in known[name]})
        owner = self.message[0] if len(self.message) == 1 else "that set of messages"
        _check_fields(self.fields, have, owner)
        for key, pattern in (("radio", RADIO_FIELDS), ("talkgroup", TALKGROUP_FIELDS)):
            if getattr(self, key) is not None and not any(map(pattern.fullmatch, have)):
                raise ValueError(f"{owner} names no {key}")
        return self


class Drop(MessageFault):
    """Lose the next messages that match."""

    do: Literal["drop"] = "drop"


class Delay(MessageFault):
    """Hold back the next messages that match, while others pass."""

    do: Literal["delay"] = "delay"
    by: Duration = Field(gt=0, le=LONGEST_DELAY)


class Repeat(MessageFault):
    """Send the next messages that match again."""

    do: Literal["repeat"] = "repeat"
    times: int = Field(1, ge=1, le=100)
    every: Duration = Field(0, le=LONGEST_DELAY)


class Corrupt(MessageFault):
    """Flip one bit in the next messages that match, which fails a TSBK's CRC."""

    do: Literal["corrupt"] = "corrupt"
    set: Fields = Field(default_factory=dict)
    """Instead, give these fields of a TSBK or an explicit grant new values, under a good CRC."""

    @model_validator(mode="after")
    def _can_be_set(self) -> Self:
        for name in self.message if self.set else ():
            make_block(name, self.set)
        return self


class ClearFaults(AnySiteAction):
    """End each `drop`, `delay`, `repeat` and `corrupt` that has not run out."""

    do: Literal["clear_faults"] = "clear_faults"


class Inject(SiteAction):
    """Put a block on a site's control channel: as the site's own, or as a radio's."""

    do: Literal["inject"] = "inject"
    message: Annotated[str, AfterValidator(lambda name: name.strip().upper())] | None = None
    fields: Fields = Field(default_factory=dict)
    """Raw values. Those left out are 0."""
    hex: str | None = None
    """Or else 20 digits to have a CRC added, 24 to go as they are, or an explicit grant's 48."""
    direction: Literal["inbound", "outbound"] | None = None
    """By default the message's own, and outbound for hex."""

    @model_validator(mode="after")
    def _is_a_block(self) -> Self:
        if (self.message is None) == (self.hex is None) or (self.hex and self.fields):
            raise ValueError("give either `message` and its `fields`, or `hex`")
        if len(self.block) != BLOCK_SIZE and self.inbound:
            raise ValueError("a radio sends one block at a time")
        return self

    @property
    def inbound(self) -> bool:
        if self.direction:
            return self.direction == "inbound"
        return any(self.message == kind.NAME for kind in INBOUND.values())

    @property
    def block(self) -> bytes:
        if self.message is not None:
            return make_block(self.message, self.fields)
        digits = re.sub(r"0[xX]|[\s:,-]", "", self.hex or "")
        lengths = (2 * BLOCK_SIZE - 4, 2 * BLOCK_SIZE, 2 * explicit_grant.SIZE)
        if len(digits) not in lengths or not re.fullmatch("[0-9a-fA-F]+", digits):
            raise ValueError(f"hex takes 20, 24 or 48 hex digits, in quotes, not '{self.hex!s:.60}'")
        block = bytes.fromhex(digits)
        return block + crc16(block) if len(block) < BLOCK_SIZE else block
