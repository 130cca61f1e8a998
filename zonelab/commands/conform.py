import json
import shlex
import shutil
from pathlib import Path
from typing import Annotated

import typer

from trunking.cli import duration_option, program
from trunking.errors import BadInput, CannotRun, suggestion
from zonelab.conformance.cases import CASES, GRADES, Case
from zonelab.conformance.run import PATIENCE, Result, grade_of, run_cases
from zonelab.systems.running import run_lab

app = program("Put your own program through a graded series of cases.")
app.callback()(lambda: None)  # keeps `radio` a subcommand


@app.command(no_args_is_help=True, context_settings={"allow_interspersed_args": False})
def radio(
    command: Annotated[
        list[str] | None, typer.Argument(metavar="COMMAND...", help="Starts your radio.")
    ] = None,
    case: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this case. Repeat it for more.")
    ] = None,
    grade: Annotated[
        int, typer.Option(min=1, max=len(GRADES), help="Only the cases up to this grade.")
    ] = len(GRADES),
    jobs: Annotated[int, typer.Option(min=1, help="How many cases, and so radios, run at once.")] = 8,
    patience: Annotated[
        float, duration_option("How long to wait for each thing that the radio should do.")
    ] = PATIENCE,
    pcap: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Write a capture of each case here.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="One object a line, for each case.")] = False,
    only_list: Annotated[bool, typer.Option("--list", help="List the cases, and run nothing.")] = False,
) -> None:
    """Test a radio. COMMAND is started afresh for each case.

    It finds its site and identity in ZONELAB_SITE, ZONELAB_RFSS, ZONELAB_SITE_ID, ZONELAB_RADIO and
    ZONELAB_TALKGROUP, or where COMMAND has {site}, {rfss}, {site_id}, {radio} and {talkgroup}. It reads ptt,
    release and off as lines of input, and prints what it hears. docs/conformance.md has the rest.
    """
    cases = [each for each in _chosen(case) if case or each.grade <= grade]
    if only_list:
        for each in cases:
            print(f"{each.grade} {each.name:15} {each.summary}")
        return
    line = _command_line(command or [])
    if pcap:
        try:
            pcap.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise BadInput(f"{pcap}: {error.strerror}") from None
    results = run_lab(run_cases(line, cases, jobs, patience, pcap, _print_json if as_json else _print))
    if results is None:
        raise CannotRun("interrupted")
    passed, reached = sum(result.passed for result in results), grade_of(results)
    if not as_json:
        verdict = f"grade {reached} of {len(GRADES)}" if reached else "no grade"
        print(f"{passed} of {len(results)} cases passed" + ("" if case else f": {verdict}"))
    raise typer.Exit(passed < len(results))


def _chosen(names: list[str] | None) -> list[Case]:
    wanted = [name.casefold().replace("_", "-") for name in names or CASES]
    for name in wanted:
        if name not in CASES:
            raise BadInput(f"there is no case '{name}'{suggestion(name, CASES) or '; --list shows them'}")
    return [each for each in CASES.values() if each.name in wanted]


def _command_line(words: list[str]) -> list[str]:
    """A whole command in one pair of quotes is split as a shell would split it."""
    try:
        line = shlex.split(words[0]) if len(words) == 1 and not shutil.which(words[0]) else words
    except ValueError as error:
        raise BadInput(f"cannot read the command: {error}") from None
    if not line:
        raise BadInput("give the command that starts your radio")
    return line


def _print(result: Result) -> None:
    case = result.case
    print(f"{'ok  ' if result.passed else 'FAIL'}  {case.grade} {case.name:15} {case.summary}", flush=True)
    for line in [] if result.passed else [result.failure, *result.story]:
        print(f"        {line}")


def _print_json(result: Result) -> None:
    shown = {"case": result.case.name, "grade": result.case.grade, "passed": result.passed}
    print(json.dumps(shown | {"seconds": result.seconds, "failure": result.failure or None}), flush=True)
