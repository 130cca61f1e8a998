"""Reading a file of dibits: one a byte, or four a byte in SDRTrunk's `.bits` files."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from protocol import link_control, tsbk
from protocol.block import Tsbk
from protocol.explicit_grant import ExplicitGrant
from protocol.frames.bits import to_dibits
from protocol.frames.receive import Damaged, decode
from protocol.frames.units import Frame, Hdu, Ldu1, Ldu2, Pdu, Tdu, Tdulc, Tsdu
from protocol.layout import MalformedError
from trunking.errors import BadInput
from zonelab.signal.timing import SYMBOL_RATE

Fields = dict[str, int | str]

_CHUNK = 1 << 16
_DIBITS = bytes(range(4))


@dataclass(frozen=True, slots=True)
class Summary:
    """A frame that holds no trunking message. One that could not be decoded is named DAMAGED."""

    name: str
    contents: Fields = field(default_factory=dict)

    def fields(self) -> Fields:
        return self.contents


@dataclass(frozen=True, slots=True)
class Heard:
    t: float  # seconds from the file's start to the frame's
    nac: int | None
    message: Tsbk | ExplicitGrant | Summary


def is_packed(path: Path) -> bool:
    return path.suffix.lower() == ".bits"


def read_dibit_file(path: Path, inbound: bool = False) -> Iterator[Heard]:
    """Each trunking message, and each frame of another kind."""
    found = None
    for found in decode(_read_dibits(path)):
        for message in _messages(found.frame, inbound):
            yield Heard(round(found.offset / SYMBOL_RATE, 4), found.nac, message)
    if found is None:
        raise BadInput(f"{path}: no P25 frame is in it. A dibit file has one value from 0 to 3 in each byte")


def _read_dibits(path: Path) -> Iterator[bytes]:
    try:
        with path.open("rb") as file:
            offset = 0
            while chunk := file.read(_CHUNK):
                if is_packed(path):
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


def _messages(frame: Frame | Damaged, inbound: bool) -> list[Tsbk | ExplicitGrant | Summary]:
    match frame:
        case Tsdu(blocks):
            return [_block(block, inbound) for block in blocks]
        case Pdu(packet):
            return [_packet(packet)]
        case Hdu(header):
            return [Summary("HDU", {**header.fields()})]
        case Ldu1(word, imbe):
            return [Summary("LDU1", {**_word(word), "imbe": imbe.hex().upper()})]
        case Ldu2(encryption, imbe):
            return [Summary("LDU2", {**encryption.fields(), "imbe": imbe.hex().upper()})]
        case Tdulc(word):
            return [Summary("TDULC", _word(word))]
        case Tdu():
            return [Summary("TDU")]
        case Damaged(reason):
            return [Summary("DAMAGED", {"reason": reason})]


def _block(block: bytes, inbound: bool) -> Tsbk | Summary:
    try:
        return tsbk.decode(block, inbound)
    except MalformedError as error:
        return Summary("DAMAGED", {"reason": f"TSBK: {error}"})


def _packet(packet: bytes) -> ExplicitGrant | Summary:
    try:
        return ExplicitGrant.decode(packet)
    except MalformedError:
        return Summary("PDU", {"packet": packet.hex().upper()})


def _word(word: bytes) -> Fields:
    known = link_control.decode(word)
    return {"link_control": known.NAME, **known.fields()} if known else {"link_control": word.hex().upper()}
