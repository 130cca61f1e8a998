"""The explicit group grant: a two-block packet that names the uplink as well as the downlink.

VHF systems need it, because that band has no fixed offset between the two.
"""

from dataclasses import asdict, dataclass

from protocol.block import BLOCK_SIZE, check_crc, crc16
from protocol.layout import MalformedError, Message, bits, layout
from protocol.values import STANDARD_MFIDS

SIZE = 2 * BLOCK_SIZE
_OUTBOUND_TRUNKING = 0x37FD  # outbound, alternate multi-block format, to the trunking service
_ONE_BLOCK_FOLLOWS = 0x81


@layout
class HeaderBlock(Message):
    format: int = bits(16)
    mfid: int = bits(8)
    source_address: int = bits(24)
    blocks: int = bits(8)
    opcode: int = bits(6, skip=2)
    service_options: int = bits(8)
    spare: int = bits(8, default=0)


@layout
class DataBlock(Message):
    tx_channel: int = bits(16, skip=16)
    rx_channel: int = bits(16)
    group_address: int = bits(16)


def _crc32_of_byte(byte: int) -> int:
    value = byte << 24
    for _ in range(8):
        value = (value << 1 ^ (0x04C11DB7 if value >> 31 else 0)) & 0xFFFFFFFF
    return value


_CRC32_TABLE = [_crc32_of_byte(byte) for byte in range(256)]


def crc32(data: bytes) -> bytes:
    """P25's CRC-32, which unlike zlib's is not reflected and starts from zero."""
    value = 0
    for byte in data:
        value = (value << 8 & 0xFFFFFFFF) ^ _CRC32_TABLE[value >> 24 ^ byte]
    return (value ^ 0xFFFFFFFF).to_bytes(4)


def begins_packet(data: bytes) -> bool:
    """Whether these bytes start as a multi-block packet does. Its header also passes for a TSBK."""
    return int.from_bytes(data[:2]) == _OUTBOUND_TRUNKING


@dataclass(slots=True)
class ExplicitGrant:
    NAME = "GRP_V_CH_GRANT_EXP"

    service_options: int
    tx_channel: int
    rx_channel: int
    group_address: int
    source_address: int

    @property
    def name(self) -> str:
        return self.NAME

    def fields(self) -> dict[str, int]:
        return asdict(self)

    def encode(self) -> bytes:
        head = HeaderBlock.LAYOUT.pack(
            HeaderBlock(
                _OUTBOUND_TRUNKING, 0, self.source_address, _ONE_BLOCK_FOLLOWS, 0, self.service_options
            )
        )
        data = DataBlock.LAYOUT.pack(DataBlock(self.tx_channel, self.rx_channel, self.group_address))
        return head + crc16(head) + data + crc32(data)

    @classmethod
    def decode(cls, packet: bytes) -> "ExplicitGrant":
        if len(packet) != SIZE:
            raise MalformedError(f"an explicit grant is {SIZE} bytes, not {len(packet)}")
        check_crc("the header's CRC", packet[10:12], crc16(packet[:10]))
        check_crc("the data block's CRC", packet[20:], crc32(packet[12:20]))
        head, data = HeaderBlock.LAYOUT.unpack(packet[:10]), DataBlock.LAYOUT.unpack(packet[12:20])
        shape = (head.format, head.blocks, head.opcode)
        if shape != (_OUTBOUND_TRUNKING, _ONE_BLOCK_FOLLOWS, 0) or head.mfid not in STANDARD_MFIDS:
            raise MalformedError("the packet is not a group voice grant")
        return cls(
            head.service_options, data.tx_channel, data.rx_channel, data.group_address, head.source_address
        )
