"""Power spectra, on log axes."""

from ...errors import Error
from .. import profiles
from ..page import Page
from ..view import View


def suits(view: View) -> bool:
    return bool(_names(view))


def page(view: View) -> Page:
    if not suits(view):
        raise Error("'spectrum' needs the measure spectrum")
    return profiles.page(view, _names(view), log=True, steps=False)


def _names(view: View) -> list[str]:
    return profiles.over(view, "frequency")
