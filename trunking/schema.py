"""The base class and value types of everything that users write: fleetmaps, scenarios and actions."""

import re
import sys
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
    model_validator,
)

from protocol.values import MAX_RADIO, MAX_TALKGROUP
from trunking.files.tolerance import as_meant, number_text

MINUTE, HOUR, DAY = 60.0, 3600.0, 86400.0
_UNITS = {"ms": 0.001, "s": 1.0, "m": MINUTE, "min": MINUTE, "h": HOUR, "d": DAY}
_PART = re.compile(r"(\d+(?:\.\d*)?|\.\d+)(ms|s|min|m|h|d|$)")
_SPELLED_UNIT = re.compile(r"(?:(s)ec(?:ond)?|(m)in(?:ute)?|(h)(?:ou)?r|(d)ay)s?")
_THOUSANDS_OR_DECIMAL = re.compile(r"(?<![\d.])[1-9]\d{0,2},\d{3}(?!\d)")


class Model(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        populate_by_name=True,
        serialize_by_alias=True,
        coerce_numbers_to_str=True,
        allow_inf_nan=False,
        defer_build=True,
    )

    @model_validator(mode="before")
    @classmethod
    def _as_meant(cls, data: Any) -> Any:
        return as_meant(cls, data) if isinstance(data, dict) else data


def seconds(value: Any) -> float:
    """Read a duration: a number of seconds, or text such as `250ms`, `1.5s`, `2h30m` or `14d`."""
    if isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value <= sys.float_info.max:
        return float(value)
    text = "".join(str(value).split()).lower()
    if _THOUSANDS_OR_DECIMAL.search(text):
        raise ValueError(f"the comma in '{value}' is ambiguous; write a decimal point, or no separator")
    text = _SPELLED_UNIT.sub(r"\1\2\3\4", text.replace(",", "."))
    parts = _PART.findall(text) if len(text) < 40 else []
    if not parts or "".join(number + unit for number, unit in parts) != text:
        raise ValueError(f"'{value!s:.60}' is not a duration; write one such as 500ms, 10s, 5m, 2h or 14d")
    return sum(float(number) * _UNITS[unit or "s"] for number, unit in parts)


def hertz(megahertz: float) -> int:
    return round(megahertz * 1_000_000)


def _typed_megahertz(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    text = value.lower().strip().removesuffix("mhz").strip()
    if (halves := re.fullmatch(r"(\d{3}),(\d{3})", text)) and abs(int(halves[1]) - int(halves[2])) < 20:
        raise ValueError(f"'{text}' may be one frequency or two; write a point, or a space after the comma")
    if "," in text and not re.fullmatch(r"\d+,\d+", text):
        raise ValueError(f"'{text:.60}' is not one frequency; write several as [851.0125, 851.2625]")
    return text.replace(",", ".")


def _typed_position(value: Any) -> Any:
    """`48.2, -101.5`, as a map gives it, and decimal commas, which in degrees are never thousands."""
    parts = re.split(r"; *|,? +", value.strip()) if isinstance(value, str) else value
    if not isinstance(parts, list) or len(parts) != 2:
        return value
    return [number_text(part).replace(",", ".") if isinstance(part, str) else part for part in parts]


def _megahertz(value: float) -> float:
    if not 25 <= value <= 1300:
        raise ValueError(f"{value:.12g} is not a land mobile frequency in MHz, such as 851.0125")
    if hertz(value) % 5:
        raise ValueError(f"{value} MHz is not a multiple of 5 Hz, which a band plan needs")
    return value


def _listed(value: Any) -> Any:
    """One item where a list is expected means a list of it."""
    return value if isinstance(value, list | tuple) else [] if value is None else [value]


OneOrMore = BeforeValidator(_listed)
Duration = Annotated[float, BeforeValidator(seconds, json_schema_input_type=float | str)]
Megahertz = Annotated[float, BeforeValidator(_typed_megahertz), AfterValidator(_megahertz)]
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]
Names = Annotated[list[Name], OneOrMore]
Position = Annotated[
    tuple[Annotated[float, Field(ge=-90, le=90)], Annotated[float, Field(ge=-180, le=180)]],
    BeforeValidator(_typed_position),
]
Priority = Annotated[int, Field(ge=1, le=10)]
Share = Annotated[float, Field(ge=0, le=1)]
RadioId = Annotated[int, Field(ge=1, le=MAX_RADIO)]
TalkgroupId = Annotated[int, Field(ge=1, le=MAX_TALKGROUP)]


def _reference(value: Any) -> int | str:
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        raise ValueError("expected a name or an ID")
    return value if isinstance(value, int) else str(value).strip()


# A site, talkgroup or radio, by its name or its ID.
Ref = Annotated[int | str, BeforeValidator(_reference)]
Refs = Annotated[list[Ref], OneOrMore]
