"""Values as people and spreadsheets write them. Each reader raises ValueError with the cause."""

import re
import unicodedata

_WHOLE = re.compile(r"\+?(\d{1,12})(?:[.,](?:0{1,2}|0{4,}))?")
_GROUPED = re.compile(r"[1-9]\d{0,2}([ ,.'\u2019])\d{3}(?:\1\d{3}){0,2}(?:(?!\1)[.,]0+)?")
_HEX = re.compile(r"(?:0x|\$)?([0-9a-f]{1,8})h?", re.IGNORECASE)
_SCIENTIFIC = re.compile(r"(\d)(?:[.,](\d{1,15}))?e\+?(\d{1,2})", re.IGNORECASE)
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d\d")
_IN_BOTH_BASES = re.compile(r"(\d{1,8}) ?\(([0-9a-f]{1,6})\)", re.IGNORECASE)  # 010 (A)
SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NAME\?|(?:REF|VALUE|NUM|NULL|SPILL|DIV/0)!)")
_DECIMAL = re.compile(r"[+-]?(?:\d{1,12}(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d{1,2})?", re.IGNORECASE)
_DEGREES = re.compile(r"[ \xb0\xba'\"\u2032\u2033:]+|(?<=\d)-(?=\d)")
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")
_JOINERS = "\u200c\u200d"  # invisible, but part of the spelling in some scripts
_FULL_WIDTH = {0xFF01 + n: 0x21 + n for n in range(94)}
_YES = {"1", "true", "yes", "y", "x", "on", "enabled", "active", "activated", "in service"}
_NO = {"0", "false", "no", "n", "off", "disabled", "inactive", "deactivated", "out of service"}
_NO |= {"lost", "stolen", "retired", "inhibited", "suspended", "missing", "destroyed", "decommissioned"}


def text(cell: str) -> str:
    """Without padding, invisible characters, or the `="007"` that keeps a spreadsheet off a value."""
    if not cell.isprintable():
        spaced = " ".join(_COLOUR_CODE.sub("", cell).split())
        cell = "".join(c for c in spaced if c.isprintable() or c in _JOINERS).strip(_JOINERS)
    cell = " ".join(cell.split())
    if cell.startswith('="') and cell.endswith('"'):
        cell = cell[2:-1].strip()
    return cell if cell.isascii() else unicodedata.normalize("NFC", cell).translate(_FULL_WIDTH)


def shown(cell: str) -> str:
    return f"'{cell}'" if len(cell) <= 60 else f"'{cell[:57]}...'"


def label(cell: str) -> str:
    """Free text, unless it is what a spreadsheet has left in place of the text."""
    if SPREADSHEET_ERROR.fullmatch(cell):
        raise ValueError(f"{shown(cell)} is a spreadsheet's error")
    if _ROUNDED.fullmatch(cell):
        return str(whole(cell))
    return cell


def whole(cell: str) -> int:
    cell = cell.lstrip("'")
    if (match := _IN_BOTH_BASES.fullmatch(cell)) and int(match[1]) == int(match[2], 16):
        return int(match[1])
    if match := _WHOLE.fullmatch(cell):
        return int(match[1])
    if match := _GROUPED.fullmatch(cell):
        return int(re.split(r"[.,]", cell.replace(match[1], ""))[0])
    if cell.lower().startswith(("0x", "$")):
        return hexadecimal(cell)
    if match := _SCIENTIFIC.fullmatch(cell):
        digits, length = match[1] + (match[2] or ""), int(match[3]) + 1
        if len(digits) < length:
            raise ValueError(f"{shown(cell)} was rounded by a spreadsheet; format the column as text")
        if not digits[length:].strip("0"):
            return int(digits[:length])
    raise ValueError(f"{shown(cell)} is not a whole number" if cell else "it is blank")


def is_whole(cell: str) -> bool:
    try:
        whole(cell)
    except ValueError:
        return False
    return True


def is_pattern(cell: str) -> bool:
    """Whether an ID is one of trunk-recorder's regular expressions."""
    return bool(re.match(r"/|[\d(]*[\[\\^]", cell))


def hexadecimal(cell: str) -> int:
    cell = cell.lstrip("'")
    # A spreadsheet takes 2E1 for twenty, and writes it back as 2.00E+01.
    if match := re.fullmatch(r"(\d)[.,]0+e\+0(\d)", cell, re.IGNORECASE):
        cell = f"{match[1]}e{match[2]}"
    if match := _HEX.fullmatch(re.sub(r"[.,]0+$", "", cell)):
        return int(match[1], 16)
    raise ValueError(f"{shown(cell)} is not a hexadecimal number")


def decimal(cell: str) -> float:
    number = cell.lstrip("'").replace("\u2212", "-").replace("\u2013", "-")
    if not _DECIMAL.fullmatch(number):
        raise ValueError(f"{shown(cell)} is not a number")
    return float(number.replace(",", "."))


def degrees(cell: str, most: int) -> float:
    """Decimal, or with minutes and seconds; signed, or with a compass letter."""
    bare = cell.upper().strip("NSEW ")
    if bare.startswith("(") and bare.endswith(")"):
        bare = f"-{bare[1:-1]}"
    elif bare.endswith("-"):  # both are accountants' minus signs
        bare = f"-{bare[:-1]}"
    try:
        parts = [decimal(part) for part in _DEGREES.split(bare) if part]
    except ValueError:
        parts = []
    value = sum(abs(part) / 60**n for n, part in enumerate(parts[:3]))
    if not 1 <= len(parts) <= 3 or value > most or any(not 0 <= part < 60 for part in parts[1:]):
        raise ValueError(f"{shown(cell)} is not an angle of at most {most} degrees")
    negative = bare.lstrip("'")[0] in "-\u2212\u2013" or "S" in cell.upper() or "W" in cell.upper()
    return round(-value if negative else value, 6)


def yes_or_no(cell: str) -> bool:
    word = str(whole(cell)) if is_whole(cell) else cell.casefold()
    if word not in _YES | _NO:
        raise ValueError(f"{shown(cell)} is neither yes nor no")
    return word in _YES
