"""A variable on a lattice at a few instants: as images, of one plane in three dimensions, and as lines in one."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import Normalize

from ...deck import parameter, settings
from ...errors import Error
from .. import labels, reading, trials
from ..page import COLOURS, Page, Panel
from ..view import View

INSTANTS = 4
PIXELS = 300  # about the side of a panel
MAX_SERIES = 3  # of more points and trials, each shows its last instant alone


@dataclass(frozen=True)
class _Snapshot:
    title: str
    values: reading.Array  # [y, x], or [x]; empty if there is no sample


@dataclass(frozen=True)
class _Colours:
    norm: Normalize
    palette: str | None = None


def suits(view: View) -> bool:
    """A lattice of one dimension is better seen in space and time."""
    return _can_draw(view) and not view.records.units and bool((parameter(view.data, "network.dimensions") > 1).any())


def page(view: View) -> Page:
    if not _can_draw(view):
        raise Error("'snapshots' needs a lattice, and a record of variables of all its units")
    shown, note = trials.shown(view, len(trials.variables(view)))
    count = INSTANTS if len(shown) <= MAX_SERIES else 1
    rows, names = [], []
    for name in trials.variables(view):
        series = [_snapshots(view, name, trial, count) for trial in shown]
        every = [snapshot for row in series for snapshot in row]
        draw = partial(_draw, view, name, _colours(view, name, every))
        for row in series if count > 1 and len(every) > len(series) else [every]:
            rows.append([Panel(partial(draw, each, each is row[-1]), each.title) for each in row])
            names.append(name)
    return Page(rows, note, panel_inches=(3.1, 3.0), names=names, most_panels=16)


def _can_draw(view: View) -> bool:
    has_all_units = bool(trials.variables(view)) and not view.records.unit_names
    return has_all_units and settings(view.data)["network"]["type"] == "lattice"


def _snapshots(view: View, name: str, trial: trials.Trial, count: int) -> list[_Snapshot]:
    """Unit x + side y + side^2 z lies at (x, y, z). The plane is the middle one, or that of the first chosen unit."""
    side, dimensions = (int(parameter(trial.point, f"network.{key}")) for key in ("side", "dimensions"))
    shape = (side,) * min(dimensions, 2)
    size, planes = math.prod(shape), side ** max(dimensions - 2, 0)
    z = min(view.records.units[0] // size, planes - 1) if view.records.units else planes // 2
    snapshots = []
    for time, values in reading.instants(view.records, name, trial.point, trial.number, count, z * size, size):
        instant = f"t = {time:.6g} {labels.unit(view.records.quantity('time'))}".rstrip() + f", z = {z}" * (planes > 1)
        snapshots.append(_Snapshot(f"{trial.title}\n{instant}".lstrip(), values.reshape(shape)))
    return snapshots or [_Snapshot(trial.title, np.empty(0))]


def _colours(view: View, name: str, snapshots: list[_Snapshot]) -> _Colours:
    """Those of an angle close on themselves, so that its wrap is no front."""
    period = (settings(view.data)["model"].get("variables") or {}).get(name, {}).get("period")
    if isinstance(period, str) and period.replace(" ", "") in ("2*pi", "pi*2"):
        period = math.tau
    if isinstance(period, int | float):
        return _Colours(Normalize(0, period), "twilight")
    return _Colours(trials.colour_range(view.records, name, [snapshot.values for snapshot in snapshots]))


def _draw(view: View, name: str, colours: _Colours, snapshot: _Snapshot, has_bar: bool, panel: Axes) -> None:
    quantity, values = view.records.quantity(name), snapshot.values
    if not values.size:
        panel.set(xticks=[], yticks=[])
        panel.text(0.5, 0.5, "no samples", transform=panel.transAxes, ha="center", color="0.4")
        return
    panel.set_xlabel("position x")
    panel.locator_params("x", integer=True, nbins=4)
    if values.ndim == 1:
        labels.label_y(panel, quantity)
        panel.plot(values, color=COLOURS[0])
        if colours.norm.scaled():
            panel.update_datalim(np.array([[0, colours.norm.vmin], [0, colours.norm.vmax]]))
        return
    # Smoothing makes a new colour of each pixel, which a PNG cannot pack, so it is kept for units smaller than pixels.
    # Then colours are smoothed, not values: the mean of two angles across the wrap is neither.
    smoothing = "nearest" if len(values) <= PIXELS else "antialiased"
    image = panel.imshow(
        values,
        cmap=colours.palette,
        norm=colours.norm,
        origin="lower",
        interpolation=smoothing,
        interpolation_stage="rgba",
    )
    panel.set_ylabel("position y")
    panel.locator_params("y", integer=True, nbins=4)
    if has_bar:
        bar = panel.figure.colorbar(image, cax=panel.inset_axes((1.04, 0, 0.05, 1))).ax
        labels.label_axis(bar.yaxis, quantity)
