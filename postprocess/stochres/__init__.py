"""Runs the studies of stochres, and loads their results into xarray. Pictures are in `stochres.plot`."""

import importlib
from types import ModuleType
from typing import TYPE_CHECKING

from .deck import parameter, settings
from .errors import DeckError, Error, ResultError, RunError, Stopped, StudyWarning
from .partial import PartialResultWarning
from .records import events, histogram, record, spectrum, table
from .result import groups, load
from .study import run, save_deck

__all__ = [
    "DeckError",
    "Error",
    "PartialResultWarning",
    "ResultError",
    "RunError",
    "Stopped",
    "StudyWarning",
    "events",
    "groups",
    "histogram",
    "load",
    "parameter",
    "record",
    "run",
    "save_deck",
    "settings",
    "spectrum",
    "table",
]
_ON_DEMAND = ("plot", "theory")  # Matplotlib and SciPy are slow to import

if TYPE_CHECKING:
    from . import plot as plot
    from . import theory as theory
else:

    def __getattr__(name: str) -> ModuleType:
        if name in _ON_DEMAND:
            return importlib.import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *_ON_DEMAND})
