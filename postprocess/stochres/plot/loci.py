"""The curves of folds and Hopf points in two parameters, from /curves."""

from collections.abc import Iterable

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from scipy.spatial import KDTree

from ..deck import settings
from . import labels, lines, reading, stationary
from .reading import Array, Rows
from .view import View

_STYLES: dict[str, lines.Style] = {
    "fold curve": {"label": "fold", "color": "#0072B2"},
    "supercritical": {"label": "supercritical Hopf", "color": "#000000"},
    "subcritical": {"label": "subcritical Hopf", "color": "#000000", "linestyle": "--"},
    "inner": {"label": "of an unstable state", "color": "0.6", "linewidth": 0.8},
}


def is_second(view: View, axis: str) -> bool:
    """Whether an axis of the sweep is the key in which the curves are followed."""
    has_curves = "second" in view.records.continued
    return has_curves and view.data[axis].attrs.get("key") == stationary.parameter(view, "second").attrs["key"]


def shares(values: Array, quantity: xr.DataArray) -> Array:
    """From 0 at the lowest of the quantity to 1 at its highest, on its own scale."""
    values, ends = (np.log(each) if labels.is_log(quantity) else each for each in (values, quantity.to_numpy()))
    return np.asarray((values - ends.min()) / np.ptp(ends))


def read(view: View, points: Iterable[xr.Dataset]) -> list[Rows]:
    """Points that differ only in the second key find the same curves again. Each is kept once."""
    names = ["curve", "kind", "value", "second", "criticality", "stable", "physical", "special"]
    ranges = {column: stationary.parameter(view, column) for column in ("value", "second")}
    step = 1 / settings(view.data)["continuation"]["steps"]
    kept: list[Rows] = []
    trees: list[tuple[str, KDTree]] = []
    for rows in reading.listed(view.records, "curves", points, names):
        earlier = list(trees)
        for number in np.unique(rows["curve"]):
            curve = {name: values[rows["curve"] == number] for name, values in rows.items()}
            places = np.column_stack([shares(curve[column], ends) for column, ends in ranges.items()])
            kind = str(curve["kind"][0])
            if not any(kind == other and np.median(tree.query(places)[0]) < step for other, tree in earlier):
                kept.append(curve)
                trees.append((kind, KDTree(places)))
    return kept


def draw(panel: Axes, curves: list[Rows], order: slice) -> None:
    """`order` may swap the two directions."""
    shown = set()
    keys = list(_STYLES)
    for curve in curves:
        x, y = [curve["value"], curve["second"]][order]
        is_subcritical = curve["criticality"] == "subcritical"
        styles = np.where(curve["kind"][1:] == "hopf", 1 + (is_subcritical[:-1] | is_subcritical[1:]), 0)
        styles = np.where(lines.on_both(curve["stable"]), styles, keys.index("inner"))
        for style, part in lines.stretches(np.where(lines.on_both(curve["physical"]), styles, -1)):
            unlabelled: lines.Style = {"linewidth": 1.2} | _STYLES[keys[style]] | {"label": ""}
            panel.plot(x[part], y[part], **unlabelled)
            shown.add(keys[style])
        for i in np.flatnonzero((curve["special"] != "regular") & (curve["physical"] == 1)):
            lines.mark(panel, str(curve["special"][i]), x[i], y[i], "0.3")
            shown.add(str(curve["special"][i]))
    lines.explain(panel, shown, _STYLES)
