"""Random and mutated datagrams, made from those of a short run."""

from collections.abc import Iterator
from random import Random

from protocol.block import BLOCK_SIZE, crc16
from protocol.datagram import ENVELOPE_SIZE
from trunking.events.base import Event
from trunking.events.sites import Datagram
from trunking.fleetmap.plan import Plan
from zonelab.systems.virtual import Simulation


def sample_datagrams(plan: Plan) -> list[bytes]:
    simulation = Simulation(plan)
    events: list[Event] = []
    simulation.listeners.append(events.extend)
    simulation.do("tap")
    simulation.do("add_radios", count=8)
    simulation.do("traffic", calls_per_hour=3600, talk_time=1)
    first, second = (radio.id for radio in plan.fleetmap.radios[:2])
    for do, keys in (
        ("private_call", {"target": second, "duration": 1}),
        ("call_alert", {"target": second}),
        ("send_status", {"status": 3}),
        ("send_data", {"bytes": 100}),
        ("emergency", {}),
        ("clear_emergency", {}),
        ("power_off", {}),
    ):
        simulation.run(2)
        simulation.do(do, radio=first, **keys)
    simulation.do("fail_controller")
    simulation.do("restore_controller")
    simulation.run(6)
    simulation.do("failsoft", site=plan.sites[0].name)
    simulation.run(4)
    return list(dict.fromkeys(bytes.fromhex(event.hex) for event in events if isinstance(event, Datagram)))


def garbage(samples: list[bytes], rng: Random) -> Iterator[bytes]:
    while True:
        data = bytearray(rng.choice(samples))
        match rng.randrange(7):
            case 0:
                data[:] = rng.randbytes(rng.choice((0, 1, 7, 40, 300, 1500)))
            case 1:
                data[ENVELOPE_SIZE:] = rng.randbytes(rng.randrange(60))
            case 2:
                del data[rng.randrange(len(data)) :]
            case 3:
                data += rng.choice(samples)[rng.randrange(ENVELOPE_SIZE, 30) :]
            case 4 if len(data) >= ENVELOPE_SIZE + BLOCK_SIZE:  # a changed block that passes its CRC
                data[rng.randrange(-BLOCK_SIZE, -2)] = rng.choice(
                    (0, 0xFF, rng.randrange(64), rng.randrange(256))
                )
                data[-2:] = crc16(data[-BLOCK_SIZE:-2])
            case 5:
                pass  # a replay
            case _:
                for _ in range(rng.randint(1, 4)):
                    data[rng.randrange(len(data))] = rng.choice((0, 0xFF, rng.randrange(256)))
        yield bytes(data)
