"""A heat map over the first two axes, with panels for the rest."""

from functools import partial
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from numpy.typing import NDArray

from ...errors import Error
from .. import bias, doubts, labels, lettering
from ..marks import mark_failures
from ..page import COLOURS, Page, Panel
from ..view import View


def suits(view: View) -> bool:
    """Where a legend could not tell the curves apart, and for a search over two axes."""
    sizes = [view.data.sizes[axis] for axis in view.axes[:2]]
    is_searched = view.searches is not None and set(view.searches.over) == set(view.axes[:2])
    return bool(view.outputs) and _can_draw(view) and (is_searched or min(sizes) > len(COLOURS))


def page(view: View) -> Page:
    if not _can_draw(view):
        raise Error("'map' needs two axes with several values, other than the cases")
    view.require_outputs()
    x, y, *rest = view.axes
    pairs = ((output, bias.name_of(view.data, output)) for output in view.outputs)
    names = list(dict.fromkeys(name for pair in pairs for name in pair if name))
    slices, note = view.slices(rest, len(names))
    rows = []
    for output in names:
        norm = _norm(view.data[output])
        rows.append(
            [Panel(partial(_draw, view, data.sortby([x, y]), output, x, y, norm), title) for title, data in slices]
        )
    return Page(rows, note, panel_inches=(5.2, 3.7), names=names, omitted=view.omitted)


def _can_draw(view: View) -> bool:
    return len(view.axes) >= 2 and all(axis != "case" and labels.is_numeric(view.data[axis]) for axis in view.axes[:2])


def _norm(output: xr.DataArray) -> Normalize:
    """One range of colours for all the panels of an output."""
    log = labels.is_log(output)
    norm = LogNorm() if log else Normalize()
    values = output.to_numpy()
    norm.autoscale_None(values[np.isfinite(values) & ((values > 0) | (not log))])
    return norm


def _draw(view: View, data: xr.Dataset, output: str, x: str, y: str, norm: Normalize, panel: Axes) -> None:
    data = data.transpose(y, x, ...)
    labels.label_x(panel, data[x])
    labels.label_y(panel, data[y])
    panel.set_facecolor("0.85")  # shows where the value is undefined
    mesh = panel.pcolormesh(_edges(data[x]), _edges(data[y]), data[output].values, norm=norm, rasterized=True)
    labels.label_axis(panel.figure.colorbar(mesh, ax=panel).ax.yaxis, data[output])
    across, up = np.meshgrid(data[x], data[y])
    mark_failures(panel, data["status"].values, across, up)
    cell = min(length / data.sizes[axis] for length, axis in zip(lettering.size(panel), (x, y), strict=True))
    doubts.mark(panel, doubts.of(data, output), across, up, float(np.clip(0.6 * cell, 2, doubts.MARK_SIZE)))
    if view.searches:
        view.searches.mark_map(panel, data, x, y)


def _edges(axis: xr.DataArray) -> NDArray[Any]:
    """Halfway between the values, on the axis's own scale."""
    log = labels.is_log(axis)
    centres = np.log(axis.values) if log else axis.values
    padded = np.pad(centres.astype(float), 1, mode="reflect", reflect_type="odd")
    edges: NDArray[Any] = (padded[:-1] + padded[1:]) / 2
    return np.exp(edges) if log else edges
