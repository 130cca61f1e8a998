"""What control and voice carriers share: frames, sent end to end and handed out a tick at a time."""

from collections.abc import Iterator

from protocol.frames.transmit import encode
from protocol.frames.units import Frame
from zonelab.signal.timing import SYMBOL_RATE, SYMBOLS_PER_TICK, UNKEYED


class Carrier:
    status: Iterator[int]

    def __init__(self) -> None:
        self.clock = 0.0
        """When the frame that is being asked for will start."""
        self._unsent = b""

    def next_frame(self) -> Frame | None:
        """None leaves the transmitter off for the rest of the tick."""
        raise NotImplementedError

    def tick(self, now: float, nac: int) -> bytes | None:
        while len(self._unsent) < SYMBOLS_PER_TICK:
            self.clock = now + len(self._unsent) / SYMBOL_RATE
            frame = self.next_frame()
            if frame is None:
                break
            self._unsent += encode(frame, nac, self.status)
        return self.drain()

    def drain(self) -> bytes | None:
        """A tick of what has been begun, and nothing new."""
        dibits, self._unsent = self._unsent[:SYMBOLS_PER_TICK], self._unsent[SYMBOLS_PER_TICK:]
        return dibits.ljust(SYMBOLS_PER_TICK, UNKEYED) if dibits else None
