"""Marks the points whose status is not ok, so that none passes for a good one or goes missing unseen."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

WARNING = "warning"
MASKED = "masked"  # by the user, with Dataset.where
UNSOUND = ["diverged", "not_converged", "edge", "no_peak"]


def mark_failures(panel: Axes, status: NDArray[Any], x: NDArray[Any], y: NDArray[Any]) -> None:
    """A point without a value is marked on the horizontal axis, where it cannot be read as one."""
    for word in sorted(set(status.flat) - {"ok", "", MASKED}):
        style: dict[str, Any] = {
            "marker": {"diverged": "x", "no_peak": "x", "absent": "|", "imprecise": "o", "warning": "o"}.get(word, "s"),
            "markersize": 9 if word in ("imprecise", "warning") else 7,
            "markerfacecolor": "none",
            "markeredgewidth": 0.7 if word in ("imprecise", "warning") else 1.5,
            "linestyle": "none",
            "color": {"warning": "darkorange", "absent": "grey"}.get(word, "crimson"),
            "label": "no trial yet" if word == "absent" else word.replace("_", " "),
            "zorder": 3,
        }
        valued, blank = (status == word) & np.isfinite(y), (status == word) & ~np.isfinite(y)
        if valued.any():
            panel.plot(x[valued], y[valued], **style)
        if blank.any():
            panel.plot(x[blank], np.zeros(blank.sum()), transform=panel.get_xaxis_transform(), clip_on=False, **style)
