"""Words and dibits. A run of dibits is `bytes` with one dibit a byte, most significant first."""

from collections.abc import Iterable

_DIBITS_OF_BYTE = [bytes((byte >> 6, byte >> 4 & 3, byte >> 2 & 3, byte & 3)) for byte in range(256)]
_AS_DIGITS = bytes.maketrans(bytes(range(4)), b"0123")


def split(value: int, width: int, count: int) -> list[int]:
    """Cut a word into `count` pieces of `width` bits."""
    mask = (1 << width) - 1
    return [value >> width * place & mask for place in reversed(range(count))]


def join(pieces: Iterable[int], width: int) -> int:
    value = 0
    for piece in pieces:
        value = value << width | piece
    return value


def to_dibits(value: int, bits: int) -> bytes:
    dibits = b"".join([_DIBITS_OF_BYTE[byte] for byte in value.to_bytes((bits + 7) // 8)])
    return dibits[len(dibits) - bits // 2 :]


def from_dibits(dibits: bytes) -> int:
    return int(dibits.translate(_AS_DIGITS), 4)
