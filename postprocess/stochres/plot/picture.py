"""Chooses the kind of picture, and draws it."""

import os
from collections.abc import Mapping, Sequence

from matplotlib.figure import Figure

from ..errors import Error
from ..result import load
from .kinds import KINDS
from .page import compose
from .view import View


def draw(
    path: str | os.PathLike[str],
    *,
    kind: str | None = None,
    outputs: Sequence[str] = (),
    x: str | None = None,
    at: Mapping[str, Sequence[float]] | None = None,
    scales: Mapping[str, str] | None = None,
) -> Figure:
    """Draws a result. What is not chosen follows from its axes.

    `at` keeps the given values of an axis. `scales` gives an axis or an output the scale "log" or "linear".
    """
    view = View.of(load(path), outputs, x, at or {}, scales or {})
    if kind is not None and kind not in KINDS:
        raise Error(f"there is no kind of picture '{kind}'; choose from {', '.join(KINDS)}")
    chosen = KINDS[kind] if kind else next(each for each in KINDS.values() if each.suits(view))
    return compose(chosen.page(view), view.data.attrs.get("title", ""), view.describe())
