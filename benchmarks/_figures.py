"""What every benchmark shares: its options, and its figures as rows of one Markdown table."""

import argparse
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NoReturn

HEADING = "| What | Measured | Baseline | Target | Met |\n|---|---|---|---|---|"


@dataclass(frozen=True)
class Figure:
    what: str
    measured: str
    baseline: str = ""  # from the same run
    target: str = ""
    met: bool = True

    def __str__(self) -> str:
        verdict = ("yes" if self.target else "") if self.met else "**no**"
        return f"| {self.what} | {self.measured} | {self.baseline} | {self.target} | {verdict} |"


@dataclass(frozen=True)
class Options:
    quick: bool = False
    records: bool = False


def option_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--quick", action="store_true", help="small sizes, for a trial")
    parser.add_argument("--records", action="store_true", help="with the controller keeping call records")
    return parser


def run(measure: Callable[[Options], Iterable[Figure]]) -> NoReturn:
    """A benchmark's main program. It exits with 1 if a target is missed."""
    options = Options(**vars(option_parser(sys.modules["__main__"].__doc__).parse_args()))
    met = True
    for figure in measure(options):
        print(figure, flush=True)
        met &= figure.met
    sys.exit(not met)
