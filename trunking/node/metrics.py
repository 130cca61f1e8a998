"""Prometheus metrics. Events are tallied in plain counters, and dressed up only when they are scraped."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate

from prometheus_client import CollectorRegistry, ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector

from trunking.events.base import Event
from trunking.events.calls import CallDenied, CallGranted, CallQueued
from trunking.events.radios import PttResult
from trunking.node.core import Node

BOUNDS = (0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60)


class _Histogram:
    def __init__(self) -> None:
        self.counts = [0] * (len(BOUNDS) + 1)
        self.sum = 0.0

    def add(self, seconds: float) -> None:
        self.counts[bisect_left(BOUNDS, seconds)] += 1
        self.sum += seconds

    def family(self, name: str, help: str) -> Metric:
        buckets = list(zip([*map(str, BOUNDS), "+Inf"], accumulate(self.counts), strict=True))
        return HistogramMetricFamily(f"zonectl_{name}_seconds", help, buckets, self.sum)


class Metrics(Collector):
    def __init__(self, nodes: list[Node]) -> None:
        self._nodes = nodes
        self._events: Counter[type[Event]] = Counter()
        self._granted: Counter[str] = Counter()
        self._queued: Counter[str] = Counter()
        self._denied: Counter[str] = Counter()
        self._outcomes: Counter[str] = Counter()
        self._wait, self._latency = _Histogram(), _Histogram()
        self._registry = CollectorRegistry()
        self._registry.register(self)
        ProcessCollector(registry=self._registry)

    def add(self, events: list[Event]) -> None:
        self._events.update(map(type, events))
        for event in events:
            if type(event) is CallGranted:
                self._granted[event.site or ""] += 1
                if event.wait:
                    self._wait.add(event.wait)
            elif type(event) is PttResult:
                self._outcomes[event.outcome] += 1
                self._latency.add(event.latency)
            elif type(event) is CallQueued:
                self._queued[event.site or ""] += 1
            elif type(event) is CallDenied:
                self._denied[event.reason] += 1

    def render(self) -> bytes:
        return generate_latest(self._registry)

    def collect(self) -> Iterator[Metric]:
        events = {str(kind.__struct_config__.tag): count for kind, count in self._events.items()}
        tallies = sum((node.counters for node in self._nodes), Counter[str]())
        tallies.setdefault("malformed", 0)
        for name, help, label, counts in (
            ("events", "Events, by name.", "event", events),
            ("calls_granted", "Grants, by the talker's site.", "site", self._granted),
            ("calls_queued", "Calls queued, by the talker's site.", "site", self._queued),
            ("calls_denied", "Calls denied.", "reason", self._denied),
            ("ptt", "Key-ups of simulated radios.", "outcome", self._outcomes),
        ):
            family = CounterMetricFamily(f"zonectl_{name}", help, labels=[label])
            for value, count in counts.items():
                family.add_metric([value], count)
            yield family
        for name, count in tallies.items():
            yield CounterMetricFamily(f"zonectl_{name}", f"Count of {name.replace('_', ' ')}.", count)
        yield self._wait.family("queue_wait", "Time in the busy queue, of the calls that queued.")
        yield self._latency.family("ptt_latency", "From key-up to the first answer.")
        gauges: dict[str, GaugeMetricFamily] = {}
        for node in self._nodes:
            for name, labels, level in node.gauges():
                if name not in gauges:
                    gauges[name] = GaugeMetricFamily(
                        f"zonectl_{name}", name.replace("_", " "), labels=list(labels)
                    )
                gauges[name].add_metric(list(labels.values()), level)
        yield from gauges.values()
