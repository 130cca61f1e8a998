"""A decoded message as one readable line."""

import re

from protocol import tsbk
from protocol.air import IMBE_SIZE
from protocol.bandplan import AnyIdentifierUpdate, Band, BandPlan
from protocol.contents import Part
from protocol.site_link import unpack_numbers
from protocol.values import NO_CHANNEL
from zonelab.decoding import meanings
from zonelab.decoding.hex_text import Decoded

_CHANNELS = ("channel", "tx_channel", "rx_channel")
_FLAGS = {
    "service_options": meanings.OPTION_FLAGS,
    "data_service_options": meanings.OPTION_FLAGS,
    "service_class": meanings.SERVICE_CLASS_FLAGS,
    "services_available": meanings.SERVICE_FLAGS,
    "services_supported": meanings.SERVICE_FLAGS,
}


def _megahertz(hertz: int) -> str:
    return f"{hertz / 1e6:.10g} MHz"


class Describer:
    """Like a scanner, it knows a channel's frequency once it has seen the band's IDEN message."""

    def __init__(self) -> None:
        self.plan = BandPlan()

    def describe(self, message: Decoded) -> str:
        if isinstance(message, tsbk.Opaque):
            head = message.head
            maker = _explained(f"0x{head.mfid:02X}", meanings.MANUFACTURERS.get(head.mfid))
            return (
                f"{message.name} mfid={maker} opcode=0x{head.opcode:02X} arguments=0x{message.arguments:016X}"
            )
        parts = [message.name]
        for name, value in message.fields().items():
            # The two halves of a message, such as channel_a and channel_b, mean the same.
            kind = re.sub("_[ab]$", "", name)
            shown = _number(kind, value)
            if kind in _CHANNELS:
                parts.append(f"{name}={self._channel(value)}")
            else:
                parts.append(f"{name}={_explained(shown, _meaning(message, kind, value))}")
        if isinstance(message, AnyIdentifierUpdate):
            parts.append(f"({self._learn(Band.announced(message))})")
        return " ".join(parts)

    def describe_part(self, part: Part) -> str:
        """Any message of a datagram."""
        if part.block:
            text = self.describe(part.block)
            return text if part.name == part.block.name else f"{part.name} {text}"
        shown = (f"{key}={self._field(key, value)}" for key, value in part.fields.items() if value != b"")
        return " ".join([part.name, *shown]) + (f" ({part.problem})" if part.problem else "")

    def _field(self, name: str, value: int | bytes) -> str:
        if isinstance(value, bytes):
            if name == "imbe":
                return f"{len(value) // IMBE_SIZE} frames"
            return (
                ",".join(map(self._channel, unpack_numbers(value)))
                if name == "voice"
                else value.hex().upper()
            )
        if name.endswith("frequency") and value:
            return _megahertz(value)
        if name in ("channel", "control"):
            return self._channel(value)
        return _number(name, value)

    def _channel(self, channel: int) -> str:
        if channel == NO_CHANNEL:
            return "none"
        identifier, number = divmod(channel, 1 << 12)
        frequency = self.plan.downlink(channel)
        if frequency is None:
            return f"{identifier}-{number}"
        slots = self.plan.bands[identifier].slots
        slot = f", slot {number % slots}" if slots > 1 else ""
        return f"{identifier}-{number} ({_megahertz(frequency)}{slot})"

    def _learn(self, band: Band) -> str:
        self.plan.bands[band.identifier] = band
        slots = f", {band.slots} slots" if band.slots > 1 else ""
        offset = f"{'+' if band.offset >= 0 else ''}{_megahertz(band.offset)}"
        return f"base {_megahertz(band.base)}, step {band.step / 1e3:g} kHz, uplink {offset}{slots}"


def _number(name: str, value: int) -> str:
    return f"0x{value:0{meanings.HEX_DIGITS[name]}X}" if name in meanings.HEX_DIGITS else str(int(value))


def _explained(shown: str, meaning: str | None) -> str:
    return f"{shown} ({meaning})" if meaning else shown


def _meaning(message: Decoded, kind: str, value: int) -> str | None:
    if kind in _FLAGS:
        words = [word for bit, word in _FLAGS[kind].items() if value & bit]
        return ", ".join(words + ([f"priority {value & 7}"] if kind == "service_options" else []))
    if kind == "reason":
        return meanings.REASONS[message.name].get(value)
    if kind == "service_type":
        # A radio acknowledges what the system sent. All the others name a radio's request.
        asked = tsbk.by_name(inbound=message.name != "ACK_RSP_U").values()
        return next((cls.NAME for cls in asked if (value, 0) == (cls.OPCODE, cls.MFID)), None)
    return meanings.VALUE_NAMES.get(kind, {}).get(value)
