"""The core of a radio process: many radios behind one address."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from protocol.datagram import ENVELOPE_SIZE, Plane, envelope
from protocol.layout import MalformedError
from subscriber_sim.cell import PROBE_PERIOD, Cell
from subscriber_sim.controls import Controls
from subscriber_sim.exchanges import Exchanges
from subscriber_sim.hearing import Hearing
from subscriber_sim.panel import Panel
from subscriber_sim.places import Places
from subscriber_sim.population import MOST_WATCHED, Population
from subscriber_sim.radio import Radio, State
from subscriber_sim.roaming import Roaming
from subscriber_sim.service import Service
from subscriber_sim.signalling import Signalling
from subscriber_sim.talking import Talking
from subscriber_sim.traffic import TrafficGenerator
from subscriber_sim.travel import Travel
from trunking.actions.traffic import CountRadios
from trunking.errors import BadInput
from trunking.fleetmap.plan import Plan, Site
from trunking.node.core import Address, Boot, Gauge, Node


class Fleet(Node):
    def __init__(self, plan: Plan, boot: Boot, part: int = 0, parts: int = 1) -> None:
        """It has its `part` of the simulated radios. Part 0 also has the listed ones."""
        super().__init__("radios" if parts == 1 else f"radios:{part}", boot)
        self.plan = plan
        self.part, self.parts = part, parts
        self.radios: dict[int, Radio] = {}
        self.watched = 0
        self.census: Counter[State] = Counter()
        self._cells: dict[bytes, Cell] = {}  # by the envelope of their downlink

        self.places = Places(self)
        self.roaming = Roaming(plan)
        self.exchanges = Exchanges(self)
        self.panel = Panel(self)
        self.hearing = Hearing(self)
        self.service = Service(self)
        self.talking = Talking(self)
        self.signalling = Signalling(self)
        self.travel = Travel(self)
        self.controls = Controls(self)
        self.population = Population(self)
        self.traffic = TrafficGenerator(self)
        self.on(CountRadios, lambda _: self._counts())

    def on_start(self) -> None:
        self.population.start()
        self._sweep()
        self._check_cells(self.now)

    def _check_cells(self, due: float) -> None:
        now = self.now
        if now - due > PROBE_PERIOD:
            for cell in self._cells.values():
                cell.excuse(now - due)
        for cell in [cell for cell in self._cells.values() if cell.due <= now]:
            cell.check()
        self.after(PROBE_PERIOD, self._check_cells, now + PROBE_PERIOD)

    def count_watched(self, change: int) -> None:
        """Sites send voice only while some radio here is watched."""
        self.watched += change
        if change > 0 and self.watched == change:
            for cell in self._cells.values():
                for attempt in range(3):  # nothing acknowledges it
                    self.after(attempt * PROBE_PERIOD, cell.listen)

    def _sweep(self) -> None:
        poll_after = self.plan.settings.poll_after
        self.service.refresh_silent(2 * poll_after)
        self.after(max(1.0, poll_after / 4), self._sweep)

    def on_datagram(self, datagram: bytes, peer: Address) -> None:
        cell = self._cells.get(datagram[:ENVELOPE_SIZE])
        if cell is None or peer != cell.address:
            raise MalformedError("not from a site that these radios listen to")
        cell.receive(datagram)

    def cell(self, site: Site) -> Cell:
        """A site is listened to from when a radio first comes within its range."""
        key = envelope(Plane.DOWNLINK, site.rfss, site.id)
        if key not in self._cells:
            self._cells[key] = Cell(self, site)
        return self._cells[key]

    def radio(self, ref: int | str) -> Radio:
        radio = self.radios.get(self.plan.names.radio(ref))
        if radio is None:
            raise BadInput(
                f"no simulated radio has the ID {ref}; `power_on` with `near` and `talkgroup` makes one"
            )
        return radio

    def describe(self, radio: Radio) -> dict[str, Any]:
        dbm = radio.spot.cells.get(radio.cell) if radio.cell else None
        return {
            "radio": radio.id,
            "alias": radio.entry.alias,
            "state": radio.state.value,
            "site": radio.cell.site.name if radio.cell else None,
            "position": radio.spot.position,
            "dbm": dbm and round(dbm, 1),
            "bars": 0 if dbm is None else 1 + self.roaming.bars(dbm),
            "display": self.panel.text(radio),
            "talkgroup": radio.talkgroup,
            "zone": radio.zone and radio.zone.name,
            "channel": radio.channel and radio.channel.name,
            "ptt": radio.talk and radio.talk.stage.name.lower(),
            "hearing": radio.hearing and radio.hearing.talker,
            "emergency": radio.emergency,
            "scanning": radio.scanning,
            "site_lock": radio.site_lock,
            "secure": radio.secure,
            "inhibited": radio.inhibited,
            "low_battery": radio.low_battery,
            "paged_by": radio.paged_by or None,
            "unmuted": radio.unmuted if radio.entry.kind == "station_base" else None,
        }

    def _counts(self) -> dict[str, Any]:
        return {
            "states": {state.value: self.census[state] for state in State},
            "calls_per_hour": 3600 * sum(stream.rate for stream in self.traffic.streams.values()),
        }

    def state(self, detail: bool = False) -> dict[str, Any]:
        shown = self.radios.values() if detail else self.population.listed[:MOST_WATCHED]
        return {
            "count": len(self.radios),
            **self._counts(),
            "places": self.places.crowds(),
            "radios": [self.describe(radio) for radio in shown],
        }

    def gauges(self) -> Iterator[Gauge]:
        for state in State:
            yield "radios", {"state": state.value}, self.census[state]
