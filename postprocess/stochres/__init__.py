"""Loads the results of stochres into xarray. Pictures are in `stochres.plot`."""

from .deck import parameter, settings
from .errors import Error, ResultError
from .result import groups, load

__all__ = ["Error", "ResultError", "groups", "load", "parameter", "settings"]
