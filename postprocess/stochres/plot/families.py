"""Where each point is a whole curve: a colour for each value of the first axis, and panels for the other axes."""

import xarray as xr

from . import labels
from .page import COLOURS
from .view import View, spread


def panels(view: View) -> tuple[list[tuple[str, xr.Dataset]], str]:
    """The titles and data of the panels, and a note if points had to be left out."""
    slices, note = view.slices(view.axes[1:])
    if view.axes and (count := view.data.sizes[view.axes[0]]) > len(COLOURS):
        note = "; ".join(filter(None, [f"{len(COLOURS)} of {count} curves (choose others with --at)", note]))
    return slices, note


def members(view: View, data: xr.Dataset) -> list[tuple[str, str, xr.Dataset]]:
    """The colour, the name and the point of each curve in a panel."""
    curves = [("", data)]
    for axis in view.axes[:1]:
        curves = [(labels.place(data, axis, i), data.isel({axis: i})) for i in spread(len(COLOURS), data.sizes[axis])]
    return [(COLOURS[i], with_status(place, point), point) for i, (place, point) in enumerate(curves)]


def with_status(name: str, point: xr.Dataset) -> str:
    status = point["status"].item().replace("_", " ")
    return name if status == "ok" else f"{name} ({status})".lstrip()
