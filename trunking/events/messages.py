"""Events of faults for single messages."""

from trunking.events.base import Event


class MessageFault(Event):
    """A `drop`, `delay`, `repeat` or `corrupt` has caught a message."""

    site: str
    fault: str
    message: str
    inbound: bool
