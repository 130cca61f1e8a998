"""Events of the fixed network."""

from trunking.events.base import Event


class SiteMode(Event):
    """A site is now in `wide_area`, `site_trunking` or `failsoft`, or is `off`."""

    NOTABLE = True
    site: str
    mode: str


class ControlChannel(Event):
    """A site's control channel has moved."""

    NOTABLE = True
    site: str
    frequency: float


class ChannelState(Event):
    """A channel has failed or been repaired."""

    NOTABLE = True
    site: str
    frequency: float
    working: bool


class LinkState(Event):
    """The controller has gained or lost a site."""

    NOTABLE = True
    site: str
    up: bool


class ControllerState(Event):
    """The zone controller has started or stopped."""

    NOTABLE = True
    up: bool


class Datagram(Event):
    """What a tapped site sent or received. `peer` is `controller`, or a listener's address."""

    site: str
    peer: str
    sent: bool
    hex: str
