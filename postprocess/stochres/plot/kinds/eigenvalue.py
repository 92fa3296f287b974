"""The largest real part of the eigenvalues, along the branches."""

from .. import stationary
from ..page import Page
from ..view import View


def suits(view: View) -> bool:
    return bool(view.records.states) and not view.named


def page(view: View) -> Page:
    stationary.require(view, "eigenvalue")
    view.records.attributes["eigen1_real"]["long_name"] = "largest real part"
    return stationary.page(view, ["eigen1_real"])
