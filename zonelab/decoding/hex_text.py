"""Messages from hex, as it is pasted from logs and forums."""

import re
from collections.abc import Iterator, Sequence

from protocol import explicit_grant, tsbk
from protocol.block import BLOCK_SIZE, Tsbk, crc16
from protocol.explicit_grant import ExplicitGrant
from protocol.layout import MalformedError

Decoded = Tsbk | ExplicitGrant

BLOCK_DIGITS = 2 * BLOCK_SIZE
DIGITS_WITHOUT_CRC = BLOCK_DIGITS - 4


def _words(text: str) -> list[str]:
    return [word.removeprefix("0X") for word in re.findall(r"[^\s,:-]+", text.upper())]


def _halves_of_a_packet(first: str, second: str) -> bool:
    """A packet's header, and then a block that is no TSBK."""
    halves = " ".join("".join(_words(text)) for text in (first, second))
    if not re.fullmatch("[0-9A-F]{24} [0-9A-F]{24}", halves):
        return False
    header, data = tsbk.split(bytes.fromhex(halves))
    return explicit_grant.begins_packet(header) and data[10:] != crc16(data[:10])


def regroup(arguments: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Each piece of hex after its place, with what the shell split at spaces joined again."""
    if len(arguments) > 1 and all(len("".join(_words(text))) <= 4 for text in arguments):
        yield f"arguments 1 to {len(arguments)}", " ".join(arguments)
        return
    numbered = enumerate(arguments, start=1)
    for number, text in numbered:
        if number < len(arguments) and _halves_of_a_packet(text, arguments[number]):
            yield f"arguments {number} and {number + 1}", f"{text} {next(numbered)[1]}"
        else:
            yield f"argument {number}", text


def _blocks(text: str) -> bytes:
    """Whole blocks, with a CRC added to any that was given without."""
    words = _words(text)
    if stray := re.search("[^0-9A-F]", "".join(words)):
        raise MalformedError(f"{stray[0]!r} is not a hex digit")
    if any(len(word) not in (DIGITS_WITHOUT_CRC, BLOCK_DIGITS) for word in words) or not words:
        words = ["".join(words)]
    data = b""
    for word in words:
        if len(word) == DIGITS_WITHOUT_CRC:
            word += crc16(bytes.fromhex(word)).hex()
        if not word or len(word) % BLOCK_DIGITS:
            raise MalformedError(
                f"it has {len(word)} hex digits; a TSBK has {BLOCK_DIGITS}, or {DIGITS_WITHOUT_CRC} without "
                f"its CRC, and an explicit grant has {2 * explicit_grant.SIZE}"
            )
        data += bytes.fromhex(word)
    return data


def read_hex(text: str, inbound: bool = False) -> Iterator[Decoded | MalformedError]:
    """Each message in the text, or what is wrong with it. A bad block does not hide those that follow."""
    try:
        blocks = tsbk.split(_blocks(text))
    except MalformedError as error:
        yield error
        return
    numbered = enumerate(blocks, start=1)
    for number, block in numbered:
        try:
            if explicit_grant.begins_packet(block):
                yield ExplicitGrant.decode(block + next(numbered, (0, b""))[1])
            else:
                yield tsbk.decode(block, inbound)
        except MalformedError as error:
            several = len(blocks) > 1 + explicit_grant.begins_packet(block)
            yield MalformedError(f"block {number}: {error}") if several else error
