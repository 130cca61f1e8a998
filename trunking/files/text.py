"""From a file's bytes to its text, whichever program saved it."""

import codecs
import re
from pathlib import Path
from typing import NamedTuple

from trunking.errors import BadInput
from trunking.files import limits

# UTF-32's little-endian mark starts like UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"]
_CODE_PAGES += ["cp850", "mac_roman", "cp932", "gb18030", "cp949", "cp950"]
# What Western text does not have: a run of accents, or a sign where a letter belongs.
_NOT_WESTERN = re.compile(
    "[^\x00-\x7f\xa0]{4}|[a-z][\x80-\x9f\u0152-\u0192\u201a\u201e\u2020\u2021\xa1-\xa8][a-z]"
)
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
# Korean is written without Chinese characters nowadays, so the two side by side are a misreading.
_HANGUL_BY_HAN = re.compile("[\uac00-\ud7a3][\u4e00-\u9fff]|[\u4e00-\u9fff][\uac00-\ud7a3]")
_XML_ENCODING = re.compile(
    rb"""<\?xml [^>]{0,40}encoding=["']((?i:windows|cp|iso-8859|gb|shift)[\w-]{1,9})["']"""
)
_SAMPLE = 4096


class Text(NamedTuple):
    text: str
    """Lines end in a line feed."""
    guess: tuple[int, str] | None = None
    """If the encoding was guessed, the first line that depends on it, and what to tell the user."""


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            # In pieces, because a pipe has no size to ask for.
            data = bytearray()
            while len(data) <= limits.FILE_BYTES and (piece := file.read(limits.MIB)):
                data += piece
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}") from None
    if len(data) > limits.FILE_BYTES:
        raise BadInput(f"{path}: larger than the limit of {limits.FILE_BYTES // limits.MIB} MiB")
    return bytes(data)


def decode(data: bytes, name: str, encoding: str | None = None) -> Text:
    """`encoding` is for a file that does not show itself to be Unicode, since it is given for several."""
    encoding = _wide_encoding(data) or (None if _is_utf8(data) else encoding or _declared_encoding(data))
    try:
        text = data.decode(encoding) if encoding else data.decode("utf-8", "surrogateescape")
    except LookupError:
        raise BadInput(f"{name}: there is no encoding '{encoding}'; try one such as cp1252") from None
    except UnicodeError as error:
        raise BadInput(f"{name}: not valid {encoding}: {error}") from None
    text = _plain_lines(text)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise BadInput(f"{name}:{line}: a NUL byte, so this is damaged or not a text file")
    stray = _STRAY_BYTES.search(text)
    if not stray:
        return Text(text)

    line = text.count("\n", 0, stray.start()) + 1
    page = _code_page(data)
    accented = [each for each in text.split("\n") if not each.isascii()]
    if page == "cp1252" or sum(map(bool, map(_STRAY_BYTES.search, accented))) < len(accented) / 2:
        # Only the stray bytes, since lines of UTF-8 are often pasted into such a file.
        page = "cp1252"
        text = _STRAY_BYTES.sub(_as_western, text)
    else:
        text = _plain_lines(data.decode(page, "replace"))
    shown = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text.split("\n", line)[line - 1])
    example = f", which gives '{shown[0]}'" if shown else ""
    return Text(text, (line, f"not UTF-8, so read as {page}{example}; if that is wrong, save it as UTF-8"))


def _is_utf8(data: bytes) -> bool:
    """Text in a code page is next to never valid UTF-8, unless it is all ASCII."""
    return not data.isascii() and not _STRAY_BYTES.search(data.decode("utf-8", "surrogateescape"))


def _declared_encoding(data: bytes) -> str | None:
    """The one in an XML declaration, unless an editor has saved the file in another."""
    declared = _XML_ENCODING.match(data)
    if not declared:
        return None
    try:
        data.decode(declared[1].decode())
    except (LookupError, UnicodeError):
        return None
    return declared[1].decode()


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode("ascii", "surrogateescape").decode("cp1252", "replace")


def _plain_lines(text: str) -> str:
    """Without byte-order marks, which joined files have in the middle, or the end mark of DOS."""
    return text.replace("\ufeff", "").rstrip("\x1a\0").replace("\r\n", "\n").replace("\r", "\n")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows in the zero half of each ASCII character.
    even, odd = data[0:_SAMPLE:2], data[1:_SAMPLE:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) <= len(low) / 20:
            return encoding
    return None


def _code_page(data: bytes) -> str:
    """A few accents are too little for statistics, so Western Windows stands unless it reads as nonsense."""
    sample = b"\n".join([line[:_SAMPLE] for line in data.splitlines() if not line.isascii()][:200])
    western = sample.decode("cp1252", "replace")
    if "\ufffd" not in western and not _NOT_WESTERN.search(western):
        return "cp1252"
    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    words = b" ".join(word for word in re.split(rb'[\s,;"]', sample) if not word.isascii())
    matches = from_bytes(words, cp_isolation=_CODE_PAGES)
    return next((match.encoding for match in matches if not _HANGUL_BY_HAN.search(str(match))), "cp1252")
