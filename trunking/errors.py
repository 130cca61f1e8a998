"""The two ways a command fails without a traceback, and their exit statuses."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

INTERRUPTED, PIPE_CLOSED = 130, 141  # as a shell reports Ctrl-C and SIGPIPE


class ZoneError(Exception):
    exit_status = 3


class BadInput(ZoneError, ValueError):
    """What the user gave is wrong. The message has one line for each problem."""

    exit_status = 2

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))


class CannotRun(ZoneError):
    """The input is fine, but the machine or a peer is not."""


def suggestion(word: object, choices: Iterable[str]) -> str:
    """A "did you mean" to add to a message, or nothing if no choice is near."""
    by_folded = {choice.casefold(): choice for choice in choices}
    near = get_close_matches(str(word).casefold(), by_folded, n=1)
    return f"; did you mean '{by_folded[near[0]]}'?" if near else ""


def print_error(error: object) -> None:
    sys.stderr.writelines(f"error: {line}\n" for line in str(error).splitlines())


@contextmanager
def exit_on_error() -> Iterator[None]:
    """Wraps a command-line program."""
    try:
        try:
            yield
        finally:
            _flush_output()
    except ZoneError as error:
        print_error(error)
        sys.exit(error.exit_status)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except BrokenPipeError:
        sys.exit(PIPE_CLOSED)
    except OSError as error:
        print_error(f"{f'{error.filename}: ' if error.filename else ''}{error.strerror or error}")
        sys.exit(CannotRun.exit_status)


def _flush_output() -> None:
    """Python would do it on its way out, too late for a failure to be explained."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # so that it does not try again
        raise
