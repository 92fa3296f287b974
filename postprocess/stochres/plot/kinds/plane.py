"""The curves of folds and Hopf points in the plane of two keys, with the diagram that they start from."""

from functools import partial

import xarray as xr
from matplotlib.axes import Axes

from ...deck import parameter
from ...errors import Error
from .. import labels, loci, reading, stationary
from ..page import Page, Panel
from ..view import View, is_masked
from .regions import FILLS


def suits(view: View) -> bool:
    return "second" in view.records.continued and not (view.named or view.unphysical)


def page(view: View) -> Page:
    stationary.require(view, "plane")
    if "second" not in view.records.continued:
        raise Error("'plane' needs a result with continuation.second")
    slices, note = view.slices([axis for axis in view.axes if not loci.is_second(view, axis)])
    return Page([[Panel(partial(_draw, view, data), title)] for title, data in slices], note, panel_inches=(5.2, 3.9))


def _draw(view: View, data: xr.Dataset, panel: Axes) -> None:
    first, second = stationary.parameter(view), stationary.parameter(view, "second")
    labels.label_x(panel, first)
    labels.label_y(panel, second)
    points = [data.isel({axis: i}) for axis, size in data["status"].sizes.items() for i in range(size)] or [data]
    points = [point for point in points if not is_masked(point)]
    cuts = reading.listed(view.records, "regions", points, ["low", "high", "region"])
    for point, rows in zip(points, cuts, strict=True):
        level = float(parameter(point, second.attrs["key"]))
        for low, high, region in zip(rows["low"], rows["high"], rows["region"], strict=True):
            label = region.replace("_", "-")
            panel.plot([low, high], [level] * 2, color=FILLS[region], linewidth=6, solid_capstyle="butt", label=label)
    loci.draw(panel, loci.read(view, points), slice(None))
    panel.set(xlim=tuple(first.to_numpy()), ylim=tuple(second.to_numpy()))
