"""Names a choice as its user types it: as an option of stochres-plot, or as a keyword of `draw`."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

_IN_COMMAND = ContextVar("in_command", default=False)
_SHORT = {"outputs": "-y", "x": "-x"}
MOST_LISTED = 4


@contextmanager
def for_the_command() -> Iterator[None]:
    token = _IN_COMMAND.set(True)
    try:
        yield
    finally:
        _IN_COMMAND.reset(token)


def option(keyword: str) -> str:
    return _SHORT.get(keyword, f"--{keyword}") if _IN_COMMAND.get() else f"{keyword}="


def outputs(*names: str) -> str:
    return option("outputs") + (f" {','.join(names)}" if _IN_COMMAND.get() else str(list(names)))


def some_of(shown: int, total: int, what: str, axis: str = "") -> str:
    """The note that a picture has only some of its slices, trials or units; empty if it has all."""
    example = f" {axis}=..." if _IN_COMMAND.get() else f"{{'{axis}': ...}}"
    how = option("at") + example * bool(axis)
    return f"{shown} of {total} {what} (choose others with {how})" if shown < total else ""


def listed(names: Sequence[str]) -> str:
    """Short enough for a heading, however many there are."""
    if len(names) <= MOST_LISTED + 1:
        return ", ".join(names)
    return f"{', '.join(names[:MOST_LISTED])} and {len(names) - MOST_LISTED} more"


def joined(*notes: str) -> str:
    return "; ".join(dict.fromkeys(filter(None, notes)))
