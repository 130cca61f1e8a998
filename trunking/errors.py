"""The two ways a command fails without a traceback, and their exit statuses."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

INTERRUPTED = 130  # as a shell reports Ctrl-C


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


@contextmanager
def exit_on_error() -> Iterator[None]:
    """Wraps a command-line program."""
    try:
        yield
    except ZoneError as error:
        for line in str(error).splitlines():
            print(f"error: {line}", file=sys.stderr)
        sys.exit(error.exit_status)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except OSError as error:
        print(
            f"error: {f'{error.filename}: ' if error.filename else ''}{error.strerror or error}",
            file=sys.stderr,
        )
        sys.exit(CannotRun.exit_status)
