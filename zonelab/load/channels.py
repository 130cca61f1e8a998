"""How busy each site's channels were, beside what Erlang C expects of that load."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from math import inf, prod
from typing import Any

from trunking.events.base import Event
from trunking.events.calls import CallDequeued, CallEnded, CallGranted, CallJoined, CallLeft, CallQueued
from trunking.events.sites import SiteMode
from trunking.fleetmap.plan import Plan
from zonelab import erlang

EVENTS = (
    "call_granted",
    "call_joined",
    "call_left",
    "call_ended",
    "call_queued",
    "call_dequeued",
    "site_mode",
)


@dataclass(frozen=True)
class Grade:
    """The grade of service to size for: at most `share` of calls queue for longer than `wait`."""

    share: float = 0.01
    wait: float = 0.0


@dataclass(slots=True)
class SiteUse:
    channels: int
    held: dict[int, float] = field(default_factory=dict)  # when each call took its channel
    seconds: float = 0.0
    seizures: int = 0
    unserved: int = 0
    busies: int = 0
    peak: int = 0


class ChannelTally:
    """It counts every call that the system carries between `start` and `end`, whoever made it."""

    def __init__(self, plan: Plan) -> None:
        self.start = self.end = inf
        # A channel that is listed for both carries no calls while it is the control channel.
        self.sites = {
            site.name: SiteUse(sum(channel != site.control[0] for channel in site.voice))
            for site in plan.sites
        }
        self._needs: Counter[tuple[str, ...]] = Counter()  # calls, by the sites where they needed a channel
        self._waiting: dict[int, list[str]] = {}  # the busy sites of each radio in the queue
        self._handlers: dict[type[Event], Callable[[Any], object]] = {
            CallGranted: self._granted,
            CallJoined: lambda event: self._seize(event.site, event.call, event.t),
            CallLeft: lambda event: self._free(event.site, event.call, event.t),
            CallEnded: self._ended,
            CallQueued: self._queued,
            CallDequeued: lambda event: self._give_up(event.radio),
            SiteMode: lambda event: self._free_all(event.site, event.t),
        }

    def add(self, events: list[Event]) -> None:
        for event in events:
            if (handler := self._handlers.get(type(event))) and event.t < self.end:
                handler(event)

    def _granted(self, event: CallGranted) -> None:
        self._waiting.pop(event.radio, None)
        seized = tuple(name for name in event.sites if self._seize(name, event.call, event.t))
        if event.t >= self.start:
            self._needs[seized] += 1

    def _seize(self, name: str, call: int, t: float) -> bool:
        """False for a call that has the channel already, as a reply in hang time does."""
        site = self.sites.get(name)
        if site is None or call in site.held:
            return False
        site.held[call] = t
        if t >= self.start:
            site.seizures += 1
            site.peak = max(site.peak, len(site.held))
        return True

    def _free(self, name: str, call: int, t: float) -> None:
        if (site := self.sites.get(name)) and call in site.held:
            site.seconds += max(0.0, t - max(self.start, site.held.pop(call)))

    def _ended(self, event: CallEnded) -> None:
        for name in event.sites:
            self._free(name, event.call, event.t)

    def _free_all(self, name: str, t: float) -> None:
        """A site drops its calls when its mode changes, and a controller that has failed does not say so."""
        for call in list(self.sites[name].held) if name in self.sites else ():
            self._free(name, call, t)

    def _queued(self, event: CallQueued) -> None:
        if event.t >= self.start:
            self._waiting[event.radio] = busy = [name for name in event.busy_sites if name in self.sites]
            for name in busy:
                self.sites[name].busies += 1

    def _give_up(self, radio: int) -> None:
        if busy := self._waiting.pop(radio, None):
            self._needs[tuple(busy)] += 1
            for name in busy:
                self.sites[name].unserved += 1

    def close(self, now: float) -> None:
        self.end = min(self.end, now)
        for name in self.sites:
            self._free_all(name, self.end)
        for radio in list(self._waiting):
            self._give_up(radio)

    def site_figures(self, name: str, grade: Grade) -> dict[str, Any]:
        site, window = self.sites[name], max(1e-9, self.end - self.start)
        requests = site.seizures + site.unserved
        holding_time = site.seconds / site.seizures if site.seizures else 0.0
        # A full site carries no more than its channels, so the calls that it never served are added back.
        offered = requests * holding_time / window
        return {
            "channels": site.channels,
            "requests": requests,
            "erlangs_offered": offered,
            "erlangs_carried": site.seconds / window,
            "utilisation": site.seconds / window / site.channels if site.channels else None,
            "holding_time": holding_time,
            "peak_channels": site.peak,
            "busies": site.busies,
            "busy_share": site.busies / max(requests, site.busies) if site.busies else 0.0,
            "erlang_c": erlang.erlang_c(site.channels, offered),
            "channels_needed": erlang.channels_needed(offered, grade.share, holding_time, grade.wait),
        }

    def expected_share(self, erlang_c: dict[str, float]) -> float | None:
        """A call queues if any of its sites is full. This takes the sites to fill independently."""
        queued = sum(
            count * (1 - prod(1 - erlang_c[name] for name in names)) for names, count in self._needs.items()
        )
        return queued / self._needs.total() if self._needs else None
