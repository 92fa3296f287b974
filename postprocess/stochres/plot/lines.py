"""Rows of a diagram as lines and marks, and their entries in the legend."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .reading import Array, Rows

Style = dict[str, Any]

UNPHYSICAL: Style = {"linewidth": 3.5, "alpha": 0.3}
FAILED: Style = {"marker": "s", "markersize": 7, "markerfacecolor": "none", "color": "crimson"}
# The marker and the name of each kind of special point.
MARKS = {
    "hopf": ("o", "Hopf point"),
    "fold": ("D", "fold"),
    "branch": ("^", "branch point"),
    "fold_of_cycles": ("d", "fold of cycles"),
    "period_doubling": ("v", "period doubling"),
    "torus": ("P", "torus point"),
    "homoclinic": ("*", "homoclinic end"),
    "cusp": ("^", "cusp"),
    "bogdanov_takens": ("X", "Bogdanov-Takens point"),
    "bautin": ("o", "Bautin point"),
}


def stretches(styles: Array) -> Iterator[tuple[int, slice]]:
    """Runs of lines between rows that share a style, as that style and their rows. Negative styles are left out."""
    for first, last in pairwise(np.flatnonzero(np.diff(styles, prepend=-2, append=-2))):
        if styles[first] >= 0:
            yield int(styles[first]), slice(first, last + 1)


def on_both(flags: Array) -> Array:
    """A line between two rows has a property where both rows have it."""
    return np.asarray((flags[:-1] == 1) & (flags[1:] == 1))


def branch_stretches(rows: Rows, unphysical: bool, breaks: Array | bool = False) -> Iterator[tuple[slice, bool, bool]]:
    """Each with whether it is stable, and physical."""
    stable, physical = on_both(rows["stable"]), on_both(rows["physical"])
    is_drawn = (np.diff(rows["branch"]) == 0) & (physical | unphysical) & np.logical_not(breaks)
    for style, part in stretches(np.where(is_drawn, stable + 2 * physical, -1)):
        yield part, bool(style % 2), style >= 2


def mark(panel: Axes, kind: str, x: float, y: float, colour: str, is_filled: bool = True) -> None:
    if kind == "failed":
        style = FAILED
    else:
        size = 8 if kind == "homoclinic" else 5
        face = colour if is_filled else "white"
        style = {"marker": MARKS[kind][0], "markersize": size, "color": colour, "markerfacecolor": face}
    panel.plot(x, y, linestyle="none", zorder=3, **style)


def explain(panel: Axes, shown: set[str], lines: Mapping[str, Style]) -> None:
    """Entries for the legend, of the lines and the marks that are shown."""
    marks = {kind: {"label": label, "marker": marker, "linestyle": "none"} for kind, (marker, label) in MARKS.items()}
    styles: dict[str, Style] = {**lines, **marks, "failed": {"label": "branch lost", "linestyle": "none", **FAILED}}
    for key, style in styles.items():
        if key in shown:
            entry: Style = {"color": "0.3"} | style
            panel.plot([], [], **entry)
