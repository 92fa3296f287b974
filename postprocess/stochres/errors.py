"""The errors that are the user's to mend, and how a command reports them."""

import inspect
import sys
from collections.abc import Callable


class Error(Exception):
    """A request that cannot be met. The message says why."""


class ResultError(Error):
    """A file that is missing, damaged, of another program, or of a newer format."""


class DeckError(Error):
    """A deck that is refused, or an output that holds another study. Nothing was written."""


class RunError(Error):
    """A run that failed. Its checkpoint keeps the work that was saved."""


class Stopped(RunError):
    """A run that stopped in good order, at its time limit or on a signal. The same call goes on."""


class StudyWarning(UserWarning):
    """A warning of the program: a value may be wrong, or a point has none."""


def level_of_caller() -> int:
    """The `stacklevel` at which a warning points to the user's own line."""
    level, frame = 0, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in (__package__, "contextlib"):
        level, frame = level + 1, frame.f_back
    return level


def exit_status(name: str, command: Callable[[], int]) -> int:
    """Runs a command. As for stochres itself, 2 is bad input and 1 a failure of the system."""
    try:
        return command()
    except (Error, OSError) as error:
        print(f"{name}: error: {error}", file=sys.stderr)
        return 2 if isinstance(error, Error) else 1
    except KeyboardInterrupt:
        return 130
