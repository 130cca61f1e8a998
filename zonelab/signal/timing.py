"""The signal is made a tick at a time, and a tick is the same number of symbols on every carrier."""

from collections.abc import Mapping

SYMBOL_RATE = 4800
TICKS_PER_SECOND = 50
TICK = 1 / TICKS_PER_SECOND
SYMBOLS_PER_TICK = SYMBOL_RATE // TICKS_PER_SECOND

UNKEYED = b"\4"
"""Stands in a run of dibits for a symbol's time with the transmitter off."""

Tick = Mapping[int, bytes]
"""One tick of a site: the dibits of each keyed carrier, by its frequency in hertz."""
