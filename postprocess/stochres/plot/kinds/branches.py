"""States and orbits along the continued key: stable ones solid, unstable ones dashed, special points marked."""

from dataclasses import replace

import numpy as np

from ...errors import Error
from .. import courses, families, reading, stationary
from ..page import Page
from ..view import View


def suits(view: View) -> bool:
    return any(name in view.records.states for name in view.named or ["mu1"])


def page(view: View) -> Page:
    stationary.require(view, "branches")
    if not suits(view):
        raise Error(
            "'branches' shows the moments, the eigenvalues and the period of orbits, such as mu1 or eigen2_real"
        )
    named = [name for name in view.named if name in view.records.states]
    usual = ["mu1", *(name for name in ("gamma11", "S") if _tells(view, name))]
    names = named or usual + ["period"] * bool(view.records.orbits)
    return replace(stationary.page(view, names), further=courses.further(view, view.records.states, names))


def _tells(view: View, name: str) -> bool:
    """Without noise there is no variance, and one unit has no synchrony."""
    points = (point for _, data in families.panels(view)[0] for _, _, point in families.members(view, data))
    return any(np.any(np.abs(rows[name]) > 0) for rows in reading.listed(view.records, "branches", points, [name]))
