"""A signal's file and its SigMF metadata. Both are written as they come, so memory does not grow."""

import json
import struct
from pathlib import Path
from typing import IO, Any

from protocol.link_control import GroupVoice
from protocol.values import EMERGENCY, ENCRYPTED
from trunking.errors import BadInput
from zonelab.signal.c4fm import CHANNEL_WIDTH
from zonelab.signal.formats import Sampler
from zonelab.signal.timing import TICKS_PER_SECOND, Tick
from zonelab.signal.voice_carrier import Transmission

_WAV_HEADER = struct.Struct("<4sI4s4sIHHIIHH4sI")
_LARGEST_WAV = 2**32 - _WAV_HEADER.size


def beside(path: Path, suffix: str) -> Path:
    """The name of a file that goes with a recording."""
    return path.with_name(path.name.removesuffix(".sigmf-data") + suffix)


class Recording:
    """Exactly `seconds` long. `facts` go in the metadata, under our own extension."""

    def __init__(self, sampler: Sampler, seconds: float, name: str, facts: dict[str, Any]) -> None:
        self._sampler, self._name, self._facts = sampler, name, facts
        self._ticks_left = max(1, round(seconds * TICKS_PER_SECOND))
        self._samples = self._ticks_left * sampler.rate // TICKS_PER_SECOND
        self._unwritten: list[Transmission] = []
        self._separator = ""
        frame = 2 * sampler.wav_channels
        if self._samples * frame > _LARGEST_WAV:
            raise BadInput(
                f"{name}: a WAV file holds only {_LARGEST_WAV // frame // sampler.rate} s at this rate, "
                f"and the scenario lasts {seconds:g} s. Use a lower --rate, or --format cu8 or cf32"
            )

    @property
    def complete(self) -> bool:
        return not self._ticks_left

    def begin(self, data: IO[bytes], metadata: IO[bytes]) -> None:
        self._data, self._metadata = data, metadata
        header = self._wav_header() if self._sampler.wav_channels else b""
        data.write(header)
        self._write(json.dumps(self._description(len(header)), indent=2).removesuffix("\n}"))
        self._write(',\n  "annotations": [')

    def on_transmission(self, transmission: Transmission) -> None:
        if transmission.frequency in self._sampler.channels:
            self._unwritten.append(transmission)

    def on_tick(self, tick: Tick, control: int) -> None:
        if self.complete:
            return
        self._ticks_left -= 1
        self._data.write(self._sampler.encode(tick, control))
        self._unwritten.sort(key=lambda transmission: transmission.start)  # SigMF wants them in order
        while self._unwritten and (self._unwritten[0].finished or self.complete):
            self._annotate(self._unwritten.pop(0))

    def finish(self) -> None:
        self._write("\n  ]\n}\n")

    def _write(self, text: str) -> None:
        self._metadata.write(text.encode())

    def _wav_header(self) -> bytes:
        channels, rate = self._sampler.wav_channels, self._sampler.rate
        frame = 2 * channels
        size = self._samples * frame
        layout = (16, 1, channels, rate, rate * frame, frame, 16)
        return _WAV_HEADER.pack(b"RIFF", 36 + size, b"WAVE", b"fmt ", *layout, b"data", size)

    def _description(self, header_bytes: int) -> dict[str, Any]:
        sampler = self._sampler
        overall = {
            "core:version": "1.2.0",
            "core:datatype": sampler.datatype,
            "core:sample_rate": sampler.rate,
            "core:recorder": "zonelab render",
            "core:description": "A synthetic P25 Phase 1 signal. It must not be radiated.",
            "core:extensions": [{"name": "zonectl", "version": "1.0.0", "optional": True}],
            **({} if self._name.endswith(".sigmf-data") else {"core:dataset": self._name}),
            **{f"zonectl:{key}": value for key, value in self._facts.items()},
        }
        capture = {"core:sample_start": 0, "core:frequency": sampler.frequency}
        if header_bytes:
            capture["core:header_bytes"] = header_bytes
        return {"global": overall, "captures": [capture]}

    def _annotate(self, sent: Transmission) -> None:
        sampler, word = self._sampler, sent.word
        start, end = (round((time + sampler.delay) * sampler.rate) for time in (sent.start, sent.end))
        if start >= self._samples:
            return
        group = isinstance(word, GroupVoice)
        address = word.group_address if isinstance(word, GroupVoice) else word.target_address
        annotation = {
            "core:sample_start": start,
            "core:sample_count": min(end, self._samples) - start,
            "core:freq_lower_edge": sent.frequency - CHANNEL_WIDTH // 2,
            "core:freq_upper_edge": sent.frequency + CHANNEL_WIDTH // 2,
            "core:label": f"{word.source_address} to {address}",
            "zonectl:frequency": sent.frequency,
            "zonectl:talkgroup" if group else "zonectl:target": address,
            "zonectl:talker": word.source_address,
            "zonectl:emergency": bool(word.service_options & EMERGENCY),
            "zonectl:encrypted": bool(word.service_options & ENCRYPTED),
            "zonectl:ldus": sent.ldus - (end > self._samples and sent.ldus > 0),  # only whole ones
        }
        self._write(f"{self._separator}\n    {json.dumps(annotation)}")
        self._separator = ","
