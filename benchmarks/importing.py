"""Time and memory to read each kind of file, at the size of the largest real one and at ten times that."""

import io
import resource
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

from openpyxl import Workbook

from benchmarks._figures import Figure, Options, run
from trunking.fleetmap.load import load_fleetmap
from zonelab.importers.convert import import_files

SCALE = 10
# Growth in line with the input is 10. The rest is room for a busy machine.
MOST_GROWTH = 15


def sites(count: int) -> bytes:
    rows = ["RFSS,Site Dec,Site NAC,Description,County Name,Lat,Lon,Range,Frequencies"]
    for n in range(count):
        listed = ",".join(f"{769.00625 + 0.0125 * (n % 40 * 12 + k):.5f}{'c' * (k < 3)}" for k in range(12))
        rows.append(
            f"{n // 200 + 1},{n % 200 + 1},2A1,Site {n},County {n // 2},{30 + n / 200},-90,15,{listed}"
        )
    return "\n".join(rows).encode()


def talkgroups(count: int) -> bytes:
    rows = ["Decimal,Hex,Alpha Tag,Mode,Description,Tag,Category"]
    for n in range(1, count + 1):
        description = f"Fire and Rescue Tactical {n} of the county emergency management agency"
        rows.append(f'{n},{n:x},"Fire Tac {n}","D","{description}","Fire-Tac","County {n // 30}"')
    return "\n".join(rows).encode()


def playlist(count: int) -> bytes:
    aliases = "".join(
        f'  <alias color="0" group="Group {n // 30}" list="Statewide aliases" name="Engine {n}">\n'
        f'    <id type="radio" protocol="APCO25" value="{n}"/>\n'
        '    <id type="priority" priority="-1"/>\n  </alias>\n'
        for n in range(1, count + 1)
    )
    return f'<playlist version="4">\n{aliases}</playlist>\n'.encode()


def radio_workbook(count: int) -> bytes:
    book, file = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    sheet.append(["Radio ID", "Alias", "Serial Number", "Agency"])
    for n in range(count):
        sheet.append([1_200_000 + n, f"Engine {n}", f"481CQT{n:06}", f"Agency {n // 50}"])
    book.save(file)
    return file.getvalue()


def fleetmap(count: int) -> bytes:
    head = "sites: [{name: A, id: 1, control: [851.0125], voice: [851.2625]}]\ntalkgroups:\n"
    entries = (
        f"  - {{name: Fire Tac {n}, id: {n}, description: Fire and Rescue Tactical {n}}}  # Fire-Tac\n"
        for n in range(1, count + 1)
    )
    return (head + "".join(entries)).encode()


def importing(path: Path) -> object:
    return import_files([path])


CASES: list[tuple[str, Callable[[int], bytes], int, Callable[[Path], object]]] = [
    ("Import {:,} sites from CSV", sites, 170, importing),
    ("Import {:,} talkgroups from CSV", talkgroups, 2_800, importing),
    ("Import {:,} aliases from a playlist", playlist, 7_000, importing),
    ("Import {:,} radios from xlsx", radio_workbook, 3_000, importing),
    ("Load a fleetmap of {:,} talkgroups", fleetmap, 2_800, load_fleetmap),
]


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def costs(read: Callable[[Path], object], tiny: Path, small: Path, large: Path) -> list[tuple[float, float]]:
    """CPU seconds and added peak megabytes for the small file and the large. It needs a fresh process."""

    def cost(path: Path) -> tuple[float, float]:
        start = time.process_time()
        read(path)
        return time.process_time() - start, peak_megabytes() - at_rest

    read(tiny)  # warms up
    at_rest = peak_megabytes()
    before, between, after = cost(small), cost(large), cost(small)
    return [((before[0] + after[0]) / 2, before[1]), between]


def measure(options: Options) -> Iterator[Figure]:
    fresh = ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1)
    with TemporaryDirectory() as folder, fresh:
        paths = [Path(folder, size) for size in ("tiny", "small", "large")]
        for what, make, count, read in CASES[1:2] if options.quick else CASES:
            for path, size in zip(paths, (10, count, count * SCALE), strict=True):
                path.write_bytes(make(size))
            (seconds, memory), (seconds_large, memory_large) = fresh.submit(costs, read, *paths).result()
            yield Figure(
                f"{what.format(count * SCALE)} ({paths[2].stat().st_size / 1e6:.1f} MB)",
                f"{seconds_large:.1f} s, {memory_large:.0f} MB",
                f"a tenth of it: {seconds:.2f} s, {memory:.1f} MB",
                f"at most {MOST_GROWTH} times",
                seconds_large <= seconds * MOST_GROWTH and memory_large <= memory * MOST_GROWTH,
            )


if __name__ == "__main__":
    run(measure)
