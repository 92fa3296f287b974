"""Histograms, such as that of the intervals between events."""

from ...errors import Error
from .. import profiles
from ..page import Page
from ..view import View


def suits(view: View) -> bool:
    return bool(_names(view))


def page(view: View) -> Page:
    if not suits(view):
        raise Error("'histogram' needs a measure that gives one, such as intervals")
    return profiles.page(view, _names(view), log=False, steps=True)


def _names(view: View) -> list[str]:
    return profiles.over(view, "interval", "q", "value")
