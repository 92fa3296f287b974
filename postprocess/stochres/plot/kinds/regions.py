"""The regions and their boundaries, in the plane of the continued key and the first axis."""

from functools import partial
from itertools import pairwise

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import ListedColormap

from ...errors import Error
from .. import boundaries, cells, labels, lines, loci, reading, stationary
from ..boundaries import Cut, Path
from ..marks import mark_failures
from ..page import COLOURS, Page, Panel
from ..reading import Array, Rows
from ..view import View, is_masked
from ..wording import option

FILLS = {
    "non_oscillating": "#E3EEF6",
    "oscillating": "#F5B97F",
    "multistable": "#7FCBB2",
    "coexisting": "#C9A6D9",
    "unknown": "#BBBBBB",
}
BOUNDARIES = {
    "hopf": ("#000000", "Hopf boundary"),
    "fold": ("#0072B2", "fold boundary"),
    "branch": ("#AA3377", "branch boundary"),
    "fold_of_cycles": ("#7B3294", "fold of cycles"),
    "period_doubling": ("#009E73", "period doubling"),
    "torus": ("#D55E00", "torus boundary"),
    "homoclinic": ("#8C510A", "homoclinic boundary"),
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
        raise Error(
            f"'regions' counts the physical states alone; {option('unphysical')} goes with branches and eigenvalue"
        )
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
    groups = ["branches"] + ["orbit_points"] * bool(view.records.orbits)
    special = zip(
        *(reading.listed(view.records, each, points, ["value", "kind", "physical"]) for each in groups), strict=True
    )
    cuts = [_cut(float(level), rows, more) for level, rows, more in zip(axis.values, regions, special, strict=True)]
    cuts = [None if is_masked(point) else cut for point, cut in zip(points, cuts, strict=True)]
    log = labels.is_log(axis)
    joins = [
        boundaries.join(a, b, np.sqrt(a.level * b.level) if log else (a.level + b.level) / 2)
        for a, b in pairwise(cuts)
        if a and b
    ]
    areas = [area for each, _ in joins for area in each]
    curves = loci.read(view, points) if loci.is_second(view, view.axes[0]) else []
    if curves:
        _fill_to_curves(panel, areas, curves, ends, axis, order)
    else:
        _fill(panel, areas, order)
    followed = {str(curve["kind"][0]) for curve in curves}
    for kind, (colour, label) in BOUNDARIES.items():
        paths = [np.array(path)[:, order] for _, pieces in joins for name, path in pieces if name == kind]
        if paths and kind not in followed:
            panel.add_collection(LineCollection(paths, color=colour, linewidth=1.2, capstyle="round", label=label))
    loci.draw(panel, curves, order)
    mark_failures(panel, data["status"].values, *[np.full(axis.size, float(ends.mean())), axis.values][order])
    panel.set(xlim=(float(x.min()), float(x.max())), ylim=(float(y.min()), float(y.max())))


def _fill(panel: Axes, areas: list[tuple[str, Path]], order: slice) -> None:
    for region, colour in FILLS.items():
        if paths := [np.array(path)[:, order] for name, path in areas if name == region]:
            label = region.replace("_", "-")
            panel.add_collection(PolyCollection(paths, color=colour, linewidth=0.4, label=label, rasterized=True))


def _fill_to_curves(
    panel: Axes, areas: list[tuple[str, Path]], curves: list[Rows], ends: xr.DataArray, axis: xr.DataArray, order: slice
) -> None:
    def shares(values: Array, levels: Array) -> Array:
        return np.column_stack([loci.shares(values, ends), loci.shares(levels, axis)])

    def edges(quantity: xr.DataArray, count: int) -> Array:
        space = np.geomspace if labels.is_log(quantity) else np.linspace
        return np.asarray(space(float(quantity.min()), float(quantity.max()), count + 1))

    walls = [
        shares(curve["value"][part], curve["second"][part])
        for curve in curves
        for _, part in lines.stretches(np.where(lines.on_both(curve["stable"] & curve["physical"]), 0, -1))
    ]
    names = list(FILLS)
    coded = [(names.index(name), shares(*np.array(path).T)) for name, path in areas]
    codes = cells.fill(coded, loci.shares(axis.to_numpy(), axis).tolist(), walls)
    x, y = [edges(ends, cells.COLUMNS), edges(axis, cells.ROWS)][order]
    image = np.ma.masked_less(codes if order.step == 1 else codes.T, 0)
    panel.pcolormesh(x, y, image, cmap=ListedColormap(list(FILLS.values())), vmin=0, vmax=len(names), rasterized=True)
    for code in np.unique(codes[codes >= 0]):
        panel.fill([], [], color=FILLS[names[code]], label=names[code].replace("_", "-"))


def _cut(level: float, regions: Rows, special: tuple[Rows, ...]) -> Cut | None:
    """Intervals that differ only in their number of unstable states count as one. None for a point not yet computed."""
    if not regions["region"].size:
        return None
    begins = np.append(True, regions["region"][1:] != regions["region"][:-1])
    edges = np.append(regions["low"][begins], regions["high"][-1])
    branches = {name: np.concatenate([rows[name] for rows in special]) for name in special[0]}
    is_special = (branches["physical"] == 1) & np.isin(branches["kind"], list(BOUNDARIES))
    at_edges = (is_special & (np.abs(branches["value"] - edge) < 1e-7 * np.ptp(edges)) for edge in edges)
    kinds = [str(next(iter(branches["kind"][is_there]), "")) for is_there in at_edges]
    return Cut(level, edges, regions["region"][begins].tolist(), kinds)
