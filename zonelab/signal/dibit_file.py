"""Reading a file of dibits: one a byte, or four a byte in SDRTrunk's `.bits` files."""

from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from protocol import explicit_grant, link_control, tsbk
from protocol.frames.bits import to_dibits
from protocol.frames.receive import Damaged, Received, decode
from protocol.frames.units import Frame, Hdu, Ldu1, Ldu2, Pdu, Tdu, Tdulc, Tsdu
from protocol.layout import MalformedError
from trunking.errors import BadInput
from zonelab.signal.timing import SYMBOL_RATE

Description = dict[str, Any]
_CHUNK = 1 << 16
_DIBITS = bytes(range(4))


def read_frames(path: Path) -> Iterator[Received]:
    frames = decode(_read_dibits(path))
    first = next(frames, None)
    if first is None:
        raise BadInput(f"{path}: no P25 frame is in it. A dibit file has one value from 0 to 3 in each byte")
    yield first
    yield from frames


def describe_dibits(path: Path, inbound: bool = False) -> Iterator[Description]:
    """Each TSBK and each other frame: `name`, `fields`, `nac`, and `t` in seconds from the file's start.

    One that could not be decoded is named DAMAGED, and its only field is the `reason`.
    """
    for found in read_frames(path):
        for description in _describe(found.frame, inbound):
            yield {**description, "nac": found.nac, "t": round(found.offset / SYMBOL_RATE, 4)}


def _read_dibits(path: Path) -> Iterator[bytes]:
    try:
        with path.open("rb") as file:
            offset = 0
            while chunk := file.read(_CHUNK):
                if path.suffix.lower() == ".bits":
                    yield to_dibits(int.from_bytes(chunk), 8 * len(chunk))
                    continue
                if strays := chunk.translate(None, _DIBITS):
                    raise BadInput(
                        f"{path}: byte {offset + chunk.index(strays[0])} is {strays[0]}, "
                        "but a dibit file has one value from 0 to 3 in each byte"
                    )
                offset += len(chunk)
                yield chunk
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}") from None


def _describe(frame: Frame | Damaged, inbound: bool) -> list[Description]:
    match frame:
        case Tsdu(blocks):
            return [_block(block, inbound) for block in blocks]
        case Pdu(packet):
            return [_packet(packet)]
        case Hdu(header):
            return [_named("HDU", **header.fields())]
        case Ldu1(word, imbe):
            return [_named("LDU1", **_word(word), imbe=imbe.hex().upper())]
        case Ldu2(encryption, imbe):
            return [_named("LDU2", **encryption.fields(), imbe=imbe.hex().upper())]
        case Tdulc(word):
            return [_named("TDULC", **_word(word))]
        case Tdu():
            return [_named("TDU")]
        case Damaged(reason):
            return [_named("DAMAGED", reason=reason)]


def _named(name: str, **fields: Any) -> Description:
    return {"name": name, "fields": fields}


def _block(block: bytes, inbound: bool) -> Description:
    try:
        message = tsbk.decode(block, inbound)
    except MalformedError as error:
        return _named("DAMAGED", reason=f"TSBK: {error}")
    return _named(message.name, **message.fields())


def _packet(packet: bytes) -> Description:
    try:
        grant = explicit_grant.ExplicitGrant.decode(packet)
    except MalformedError:
        return _named("PDU", packet=packet.hex().upper())
    return _named(grant.NAME, **asdict(grant))


def _word(word: bytes) -> dict[str, Any]:
    known = link_control.decode(word)
    return {"link_control": known.NAME, **known.fields()} if known else {"link_control": word.hex().upper()}
