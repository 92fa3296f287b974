"""Loads the results of stochres into xarray. Pictures are in `stochres.plot`."""

from .deck import parameter, settings
from .errors import Error, ResultError
from .partial import PartialResultWarning
from .result import groups, load

__all__ = ["Error", "PartialResultWarning", "ResultError", "groups", "load", "parameter", "settings"]
