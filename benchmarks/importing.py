"""Time and memory to read each kind of file, at the size of the largest real one and at ten times that.

Run: python -m benchmarks.importing
"""

import gc
import io
import sys
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from openpyxl import Workbook

from trunking.fleetmap.load import load_fleetmap
from zonelab.importers.convert import import_files

Reader = Callable[[Path], object]

SCALE = 10
ROUNDS = 2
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


def cpu_seconds(read: Reader, path: Path, runs: int) -> float:
    gc.collect()
    start = time.process_time()
    for _ in range(runs):
        read(path)
    return (time.process_time() - start) / runs


def peak_megabytes(read: Reader, path: Path) -> float:
    tracemalloc.start()
    read(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main() -> int:
    with TemporaryDirectory() as folder:
        path, large = Path(folder, "input"), Path(folder, "large")

        def importing(file: Path) -> object:
            return import_files([file])

        def fleetmap(count: int) -> bytes:
            path.write_bytes(talkgroups(count))
            return import_files([path]).text.encode()

        cases: list[tuple[str, Callable[[int], bytes], int, Reader]] = [
            ("sites, CSV", sites, 170, importing),
            ("talkgroups, CSV", talkgroups, 2_800, importing),
            ("aliases, playlist", playlist, 7_000, importing),
            ("radios, xlsx", radio_workbook, 3_000, importing),
            ("talkgroups, fleetmap", fleetmap, 2_800, load_fleetmap),
        ]
        growths = []
        for name, make, count, read in cases:
            path.write_bytes(make(count))
            large.write_bytes(make(count * SCALE))
            # In turns, and for equally long, so that a busy spell slows both sizes alike.
            rounds = [(cpu_seconds(read, path, SCALE), cpu_seconds(read, large, 1)) for _ in range(ROUNDS)]
            seconds, seconds_large = map(min, zip(*rounds, strict=True))
            memory, memory_large = peak_megabytes(read, path), peak_megabytes(read, large)
            growths += [seconds_large / seconds, memory_large / memory]
            print(
                f"{count * SCALE:,} {name} ({large.stat().st_size / 1e6:.1f} MB): "
                f"{seconds_large:.1f} s ({growths[-2]:.1f} times), "
                f"{memory_large:.0f} MB ({growths[-1]:.1f} times)"
            )
    return 0 if max(growths) <= MOST_GROWTH else 1


if __name__ == "__main__":
    sys.exit(main())
