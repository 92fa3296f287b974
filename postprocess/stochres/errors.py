"""The errors that are the user's to mend, and how a command reports them."""

import sys
from collections.abc import Callable


class Error(Exception):
    """A request that cannot be met. The message says why."""


class ResultError(Error):
    """A file that is missing, damaged, of another program, or of a newer format."""


def exit_status(name: str, command: Callable[[], int]) -> int:
    """Runs a command. As for stochres itself, 2 is bad input and 1 a failure of the system."""
    try:
        return command()
    except (Error, OSError) as error:
        print(f"{name}: error: {error}", file=sys.stderr)
        return 2 if isinstance(error, Error) else 1
    except KeyboardInterrupt:
        return 130
