"""Means over trials that have a dimension of their own: a curve for each value of the first axis, with its error."""

from functools import partial
from typing import Literal

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from ..records import runs_along
from . import families, labels, reading
from .overlays import kanamaru
from .page import Page, Panel
from .reading import Array
from .view import View


def along(view: View) -> dict[str, str]:
    """The chosen records of this sort, each with its dimension."""
    sizes = view.records.sizes
    return {name: next(iter(sizes[name])) for name in view.chosen_records if len(sizes[name]) == 1}


def over(view: View, *dimensions: str) -> list[str]:
    """Those that run along one of these dimensions, under any label."""
    return [name for name, own in along(view).items() if runs_along([own], dimensions)]


def page(view: View, names: list[str], scales: tuple[str, str], *, steps: bool) -> Page:
    """`scales` are those of the horizontal and the vertical axis, unless the user chose others."""
    for name in names:
        for each, scale in zip((along(view)[name], name), scales, strict=True):
            view.records.attributes[each].setdefault("chosen_scale", scale)
    slices, note = families.panels(view, len(names))
    rows = [
        [Panel(partial(_draw, view, name, data, steps), title, shares_y=name) for title, data in slices]
        for name in names
    ]
    return Page(rows, note, panel_inches=(5.2, 3.5), names=names)


def _draw(view: View, name: str, data: xr.Dataset, steps: bool, panel: Axes) -> None:
    records = view.records
    labels.label_x(panel, records.quantity(along(view)[name]))
    labels.label_y(panel, records.quantity(name))
    panel.grid(visible=True)
    log_x, log_y = panel.get_xscale() == "log", panel.get_yscale() == "log"
    drawn = False
    for colour, label, point in families.members(view, data):
        x, y = reading.line(records, name, point, log=log_x)
        y = np.where(y > 0, y, np.nan) if log_y else y
        panel.plot(x, y, color=colour, label=label, linewidth=1, drawstyle="steps-mid" if steps else "default")
        edged, ends = _to_the_edges(x) if steps else (x, slice(None))
        if edged.size > x.size:
            for end in (slice(2), slice(-2, None)):
                panel.plot(edged[end], y[ends][end], color=colour, linewidth=1)
        if name == "spread_density" and view.theory.constants != "none":
            for line in kanamaru.distribution(point, x, y):
                panel.plot(line.x, line.y, line.style, color=colour if view.axes else "0.1", label=line.label)
        drawn |= bool(np.isfinite(y).any())
        _, error = reading.line(records, f"{name}_se", point, log=log_x)
        if error.size == y.size:  # one trial has no error
            # On a log axis, an error as large as the value would reach down without end.
            low = np.maximum(y - error, y / 10) if log_y else y - error
            step: Literal["mid"] | None = "mid" if steps else None
            panel.fill_between(edged, low[ends], (y + error)[ends], color=colour, alpha=0.25, linewidth=0, step=step)
    if not drawn:
        panel.set(xscale="linear", yscale="linear")
        panel.text(0.5, 0.5, "undefined or zero throughout", transform=panel.transAxes, ha="center", color="0.4")


def _to_the_edges(centres: Array) -> tuple[Array, Array | slice]:
    """The centres of the bins between the two outer edges, and the bin of each. Steps alone end in mid-bin."""
    if centres.size < 2:
        return centres, slice(None)
    half = (centres[1] - centres[0]) / 2
    edged = np.concatenate([[centres[0] - half], centres, [centres[-1] + half]])
    return edged, np.pad(np.arange(centres.size), 1, mode="edge")
