"""Playing a scenario in virtual time into a recording, with its metadata and its events beside it."""

from contextlib import ExitStack
from pathlib import Path
from typing import Any

from trunking.events.files import event_file
from trunking.fleetmap.plan import Site
from trunking.node.core import Boot
from trunking.outputs import replacing
from zonelab.scenario.load import Scenario
from zonelab.scenario.play import Verdict, play
from zonelab.signal.formats import Sampler
from zonelab.signal.listener import SignalNode
from zonelab.signal.recording import Recording, beside
from zonelab.signal.transmitter import Transmitter
from zonelab.systems.virtual import VirtualSystem


def files_of(output: Path) -> tuple[Path, Path, Path]:
    """The samples, the metadata and the events."""
    return output, beside(output, ".sigmf-meta"), beside(output, ".events.jsonl")


async def render(
    scenario: Scenario, site: Site, sampler: Sampler, output: Path, boot: Boot, facts: dict[str, Any]
) -> list[Verdict]:
    paths, network = files_of(output), scenario.plan.system
    facts = {
        "site": site.name,
        "wacn": network.wacn,
        "system_id": network.system_id,
        "nac": site.nac,
        "control_frequencies": [channel.downlink for channel in site.control],
        "events": paths[-1].name,
        **facts,
    }
    recording = Recording(sampler, scenario.file.duration, output.name, facts)
    with ExitStack() as stack:
        data, metadata, events = (stack.enter_context(replacing(path)) for path in paths)
        recording.begin(stack.enter_context(data.open("wb")), stack.enter_context(metadata.open("wb")))
        system = VirtualSystem(scenario.plan, boot)
        system.listeners.append(stack.enter_context(event_file(events)))
        transmitter = Transmitter(recording.on_transmission)
        system.simulation.network.add(SignalNode(site, boot, transmitter, recording.on_tick))
        verdicts = await play(scenario, system)
        recording.finish()
    return verdicts
