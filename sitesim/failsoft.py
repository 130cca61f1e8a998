"""Failsoft: each voice channel is a plain repeater, for whoever keys it first."""

from dataclasses import dataclass

from protocol import link_control
from protocol.air import VOICE_TIMEOUT, Phase, Voice
from sitesim.listeners import Listeners
from trunking.fleetmap.channels import Channel
from trunking.node.core import Node


@dataclass(slots=True)
class _Capture:
    label: bytes
    last_voice: float


class Repeaters:
    def __init__(self, node: Node, listeners: Listeners) -> None:
        self.node = node
        self.captured: dict[Channel, _Capture] = {}
        self._listeners = listeners
        self._channels: dict[int, Channel] = {}

    def use(self, channels: list[Channel]) -> None:
        self._channels = {channel.uplink: channel for channel in channels}
        self.captured = {
            channel: capture for channel, capture in self.captured.items() if channel in channels
        }

    def on_voice(self, message: Voice) -> None:
        channel = self._channels.get(message.frequency)
        if channel is None:
            return
        capture = self.captured.get(channel)
        if capture is None and message.phase != Phase.END:
            capture = self.captured[channel] = _Capture(message.link_control, self.node.now)
            self.node.after(VOICE_TIMEOUT, self._watch, channel, capture)
        if capture and capture.label == message.link_control:
            capture.last_voice = self.node.now
            self._listeners.send(Voice(channel.downlink, message.phase, capture.label, message.imbe).encode())
            if message.phase == Phase.END:
                del self.captured[channel]

    def _watch(self, channel: Channel, capture: _Capture) -> None:
        if self.captured.get(channel) is not capture:
            return
        left = capture.last_voice + VOICE_TIMEOUT - self.node.now
        if left > 0.01:
            self.node.after(left, self._watch, channel, capture)
        else:
            self.on_voice(Voice(channel.uplink, Phase.END, capture.label))

    def records(self) -> list[bytes]:
        """What each channel is sending: the failsoft word, or its talker."""
        return [
            Voice(channel.downlink, Phase.CONTINUE, self.captured[channel].label).encode()
            if channel in self.captured
            else Voice(channel.downlink, Phase.END, link_control.FAILSOFT).encode()
            for channel in self._channels.values()
        ]
