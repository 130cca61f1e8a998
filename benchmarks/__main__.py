"""Run benchmarks, each in a process of its own, and print one table.

By default it runs all but the endurance runs, which take minutes each: name those, or give --all.
"""

import os
import pkgutil
import platform
import re
import subprocess
import sys
import time
from pathlib import Path

import psutil

from benchmarks._figures import HEADING, Figure, option_parser

FOLDER = Path(__file__).parent
ENDURANCE = ("crashes", "garbage", "soak")


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    return (
        f"{os.cpu_count()} cores of {model[1] if model else platform.machine()}, "
        f"{psutil.virtual_memory().total / 2**30:.0f} GB, {platform.system()}, "
        f"Python {platform.python_version()}. Load average at the start: {os.getloadavg()[0]:.1f}."
    )


def passes(name: str, flags: list[str]) -> bool:
    """Its rows are printed as they come."""
    line = [sys.executable, "-m", f"benchmarks.{name}", *flags]
    explained = False
    with subprocess.Popen(line, cwd=FOLDER.parent, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        for row in map(str.strip, process.stdout):
            print(row if row.startswith("|") else Figure(name, row), flush=True)
            explained |= "**no**" in row
    if process.returncode and not explained:
        print(Figure(name, f"ended with status {process.returncode}", met=False), flush=True)
    return process.returncode == 0


def main() -> int:
    known = [found.name for found in pkgutil.iter_modules([str(FOLDER)]) if not found.name.startswith("_")]
    parser = option_parser(__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(known))
    parser.add_argument("--all", action="store_true", help=f"with {', '.join(ENDURANCE)}")
    options = vars(parser.parse_args())
    left_out = () if options.pop("all") else ENDURANCE
    names = options.pop("names") or [name for name in known if name not in left_out]
    if unknown := [name for name in names if name not in known]:
        parser.error(f"there is no benchmark '{unknown[0]}'; there are {', '.join(known)}")
    flags = [f"--{flag}" for flag, given in options.items() if given]
    print(
        f"{machine()}{' Quick sizes, which prove no target.' if options['quick'] else ''}\n\n{HEADING}",
        flush=True,
    )
    took, failed = [], []
    for name in names:
        began = time.monotonic()
        if not passes(name, flags):
            failed.append(name)
        took.append(f"{name} {time.monotonic() - began:.0f} s")
    print(f"\nTime taken: {', '.join(took)}.", file=sys.stderr)
    if failed:
        print(f"Missed a target: {', '.join(failed)}.", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
