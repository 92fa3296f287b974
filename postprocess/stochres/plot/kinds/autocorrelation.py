"""Autocorrelations against the lag."""

from ...errors import Error
from .. import profiles
from ..page import Page
from ..view import View


def suits(view: View) -> bool:
    return bool(profiles.over(view, "time_lag"))


def page(view: View) -> Page:
    if not suits(view):
        raise Error("'autocorrelation' needs the measure of that name")
    return profiles.page(view, profiles.over(view, "time_lag"), log=False, steps=False)
