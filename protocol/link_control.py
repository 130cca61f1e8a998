"""Link control words: the nine bytes inside voice frames that say who is talking to whom."""

from collections.abc import Callable
from typing import ClassVar, TypeVar, dataclass_transform

from protocol.layout import MalformedError, Message, bits, lay_out
from protocol.values import MOTOROLA, STANDARD_MFIDS, SYSTEM

SIZE = 9


class LinkControl(Message):
    __slots__ = ()
    NAME: ClassVar[str]
    PREFIX: ClassVar[bytes]

    def encode(self) -> bytes:
        return self.PREFIX + self.LAYOUT.pack(self)


W = TypeVar("W", bound=LinkControl)
WORDS: dict[bytes, type[LinkControl]] = {}


@dataclass_transform(field_specifiers=(bits,))
def word(name: str, *prefix: int) -> Callable[[type[W]], type[W]]:
    """Declare a word by its first byte, and by its MFID where it has one."""

    def declare(cls: type[W]) -> type[W]:
        cls = lay_out(cls, SIZE - len(prefix))
        cls.NAME, cls.PREFIX = name, bytes(prefix)
        WORDS[cls.PREFIX] = cls
        if prefix[1:] == (0,):
            WORDS.update({bytes([prefix[0], mfid]): cls for mfid in STANDARD_MFIDS})
        return cls

    return declare


@word("LC_GRP_V_CH_USR", 0x00, 0x00)
class GroupVoice(LinkControl):
    service_options: int = bits(8)
    group_address: int = bits(16, skip=8)
    source_address: int = bits(24)


@word("LC_UU_V_CH_USR", 0x03, 0x00)
class UnitVoice(LinkControl):
    service_options: int = bits(8)
    target_address: int = bits(24)
    source_address: int = bits(24)


@word("LC_GRP_V_CH_UPDT", 0x42)
class GroupUpdate(LinkControl):
    channel_a: int = bits(16)
    group_address_a: int = bits(16)
    channel_b: int = bits(16)
    group_address_b: int = bits(16)


@word("LC_CALL_TERM", 0x4F)
class CallTermination(LinkControl):
    address: int = bits(24, skip=40, default=SYSTEM)


@word("LC_MOT_FAILSOFT", 0x02, MOTOROLA)
class Failsoft(LinkControl):
    pass


CALL_TERMINATION = CallTermination().encode()
FAILSOFT = Failsoft().encode()


def decode(data: bytes) -> LinkControl | None:
    """The word, or None for one that we do not know."""
    if len(data) != SIZE:
        raise MalformedError(f"a link control word is {SIZE} bytes, not {len(data)}")
    known = WORDS.get(data[:2]) or WORDS.get(data[:1])
    return known.LAYOUT.unpack(data[len(known.PREFIX) :]) if known else None
