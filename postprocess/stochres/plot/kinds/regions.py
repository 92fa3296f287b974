"""The regions and their boundaries, in the plane of the continued key and the first axis."""

from functools import partial
from itertools import pairwise

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from ...errors import Error
from .. import boundaries, labels, reading, stationary
from ..boundaries import Cut
from ..marks import mark_failures
from ..page import COLOURS, Page, Panel
from ..reading import Rows
from ..view import View

FILLS = {"non_oscillating": "#E3EEF6", "oscillating": "#F5B97F", "multistable": "#7FCBB2", "unknown": "#BBBBBB"}
BOUNDARIES = {
    "hopf": ("#000000", "Hopf boundary"),
    "fold": ("#0072B2", "fold boundary"),
    "branch": ("#AA3377", "branch boundary"),
    "": ("#888888", "other boundary"),
}


def suits(view: View) -> bool:
    """Where a legend could not tell the branches apart."""
    return (
        bool(view.records.states)
        and not (view.named or view.unphysical)
        and _can_draw(view)
        and view.data.sizes[view.axes[0]] > len(COLOURS)
    )


def page(view: View) -> Page:
    stationary.require(view, "regions")
    if not _can_draw(view):
        raise Error("'regions' needs an axis with several values, other than the cases")
    if view.unphysical:
        raise Error("'regions' counts the physical states alone; --unphysical goes with branches and eigenvalue")
    slices, note = view.slices(view.axes[1:])
    panels = [Panel(partial(_draw, view, data.sortby(view.axes[0])), title) for title, data in slices]
    return Page([[panel] for panel in panels], note, panel_inches=(5.2, 3.9))


def _can_draw(view: View) -> bool:
    return bool(view.axes) and view.axes[0] != "case"


def _draw(view: View, data: xr.Dataset, panel: Axes) -> None:
    axis, ends = data[view.axes[0]], stationary.parameter(view)
    order = slice(None, None, -1 if view.x else 1)  # the user may ask for the axis along the bottom
    x, y = [ends, axis][order]
    labels.label_x(panel, x)
    labels.label_y(panel, y)
    points = [data[["status"]].isel({view.axes[0]: i}) for i in range(axis.size)]
    regions = reading.listed(view.records, "regions", points, ["low", "high", "region"])
    branches = reading.listed(view.records, "branches", points, ["value", "kind", "physical"])
    cuts = [_cut(float(level), *lists) for level, *lists in zip(axis.values, regions, branches, strict=True)]
    log = labels.is_log(axis)
    joins = [
        boundaries.join(a, b, np.sqrt(a.level * b.level) if log else (a.level + b.level) / 2)
        for a, b in pairwise(cuts)
        if a and b
    ]
    for region, colour in FILLS.items():
        if paths := [np.array(path)[:, order] for areas, _ in joins for name, path in areas if name == region]:
            label = region.replace("_", "-")
            panel.add_collection(PolyCollection(paths, color=colour, linewidth=0.4, label=label, rasterized=True))
    for kind, (colour, label) in BOUNDARIES.items():
        if paths := [np.array(path)[:, order] for _, lines in joins for name, path in lines if name == kind]:
            panel.add_collection(LineCollection(paths, color=colour, linewidth=1.2, capstyle="round", label=label))
    mark_failures(panel, data["status"].values, *[np.full(axis.size, float(ends.mean())), axis.values][order])
    panel.set(xlim=(float(x.min()), float(x.max())), ylim=(float(y.min()), float(y.max())))


def _cut(level: float, regions: Rows, branches: Rows) -> Cut | None:
    """Intervals that differ only in their number of unstable states count as one. None for a point not yet computed."""
    if not regions["region"].size:
        return None
    begins = np.append(True, regions["region"][1:] != regions["region"][:-1])
    edges = np.append(regions["low"][begins], regions["high"][-1])
    is_special = (branches["physical"] == 1) & np.isin(branches["kind"], list(stationary.SPECIAL))
    at_edges = (is_special & (np.abs(branches["value"] - edge) < 1e-7 * np.ptp(edges)) for edge in edges)
    kinds = [str(next(iter(branches["kind"][is_there]), "")) for is_there in at_edges]
    return Cut(level, edges, regions["region"][begins].tolist(), kinds)
