"""Curves with error bars: along the first axis, one for each value of the second, and panels for the rest."""

from functools import partial
from typing import Any

import matplotlib as mpl
import numpy as np
import xarray as xr
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.container import Container
from matplotlib.font_manager import FontProperties

from ...errors import Error
from .. import beside, bias, doubts, labels, lettering
from ..marks import mark_failures
from ..overlays import Curve, lay_over
from ..page import COLOURS, Page, Panel
from ..view import View, is_masked, spread
from . import heat_map

MARKERS = "osD^vPh<"
MAX_BARS = 60  # along one curve; with more points the error is a band
MAX_NAMED_CASES = 6


def suits(view: View) -> bool:
    return bool(view.axes and view.outputs) and not heat_map.suits(view)


def page(view: View) -> Page:
    if not view.axes:
        raise Error("'curves' needs an axis with several values")
    keys = labels.varying_keys(view.data, view.axes[0])
    x = view.x or (keys[0] if len(keys) == 1 else view.axes[0])
    if not labels.is_numeric(view.data[x]):
        raise Error(f"'curves' needs an axis of numbers, and {x} is none")
    legend = view.axes[1] if len(view.axes) > 1 else None
    slices, note = view.slices(view.axes[2:], len(view.outputs))
    view.require_outputs()
    draw = partial(_draw, view)
    rows = [
        [Panel(partial(draw, data.sortby(x), output, x, legend), title, shares_y=output) for title, data in slices]
        for output in view.outputs
    ]
    return Page(rows, note, names=view.outputs, omitted=view.omitted)


def _draw(view: View, data: xr.Dataset, output: str, x: str, legend: str | None, panel: Axes) -> None:
    labels.label_x(panel, data[x])
    labels.label_y(panel, data[output])
    panel.grid(visible=True)
    # The axis spans the whole sweep, also where no value is defined.
    panel.update_datalim([(value, 1) for value in data[x].to_numpy()[[0, -1]]], updatey=False)

    are_cases = bool(labels.varying_keys(data, x))
    if are_cases and data.sizes[x] <= MAX_NAMED_CASES:
        _name_cases(panel, data, x)
    # A line would suggest an order that cases, or repeated values, do not have.
    is_own = output not in view.subject.altered  # the file and the theory know nothing of what the user computed
    searches = view.searches if is_own and view.searches and view.searches.refines(output, x) else None
    joined = not are_cases and not searches and np.unique(data[x]).size == data[x].size

    count = data.sizes[legend] if legend else 1
    named = spread(len(COLOURS), count)
    for i in range(count):
        style = {
            "color": COLOURS[i] if count <= len(COLOURS) else mpl.colormaps["viridis"](0.9 * i / (count - 1)),
            "marker": MARKERS[i] if count <= len(MARKERS) else ".",
            "linestyle": "-" if joined else "none",
            "label": labels.place(data, legend, i) if legend and i in named else None,
        }
        curve = data.isel({legend: i}) if legend else data
        if is_masked(curve):
            continue
        drawn = _curve(panel, curve, output, x, style)
        lines = len(panel.lines)
        if is_own:
            lay_over(panel, Curve(curve, output, x, view.theory), style["color"] if legend else "0.1", i in named)
        if not legend and len(panel.lines) > lines and data.attrs.get("study") == "simulate":
            drawn.set_label("simulation")  # beside a theory
        bias.draw_limit(panel, curve, output, x, style["color"], is_joined=joined)
        if searches:
            searches.mark_curve(panel, curve, output, x, style["color"])
        if view.other:
            beside.draw(panel, view.other, curve, output, x, style["color"])
        mark_failures(panel, curve["status"].values, curve[x].values, curve[output].values)
        size = doubts.MARK_SIZE * (1 if curve[x].size <= MAX_BARS else 0.6)
        doubts.mark(panel, doubts.of(curve, output), curve[x].values, curve[output].values, size)
    if not np.isfinite(data[output]).any():
        panel.text(0.5, 0.5, "undefined at every point", transform=panel.transAxes, ha="center", color="0.4")


def _name_cases(panel: Axes, data: xr.Dataset, x: str) -> None:
    """By their keys and values where there is room, or by the values alone. Else they keep their numbers."""
    count = data.sizes[x]
    font = FontProperties(size="x-small" if count > 4 else "small")
    room = 0.85 * lettering.size(panel)[0] / (1.3 * (count - 1))  # between two ticks; the layout may yet take some
    keys = labels.varying_keys(data, x)
    whole = [labels.place(data, x, i, "\n") for i in range(count)]
    short = ["\n".join(line.partition(" = ")[2] for line in name.split("\n")) for name in whole]
    for names, label in ((whole, panel.get_xlabel()), (short, f"{x}: {', '.join(keys)}")):
        if max(lettering.width(name, font) for name in names) <= room:
            panel.set_xticks(data[x], names, fontsize=font.get_size_in_points())
            panel.set_xlabel(label)
            panel.margins(x=0.15)
            return


def _curve(panel: Axes, data: xr.Dataset, output: str, x: str, style: dict[str, Any]) -> Artist | Container:
    along, values = data[x].to_numpy(), data[output].to_numpy()
    errors = data[f"{output}_se"].to_numpy() if f"{output}_se" in data else None
    if along.size <= MAX_BARS or style["linestyle"] == "none":
        return panel.errorbar(along, values, errors, capsize=2, elinewidth=0.9, **style)
    # A value between two undefined ones has no line to show it.
    defined = np.pad(np.isfinite(values), 1)
    [line] = panel.plot(along, values, markevery=list(~defined[:-2] & ~defined[2:]), **style)
    if errors is not None:
        panel.fill_between(along, values - errors, values + errors, color=style["color"], alpha=0.25, linewidth=0)
    return line
