"""A second result beside curves of optima. Quantities are paired by name, so a reduced model meets its network."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from ..deck import settings
from ..errors import Error
from . import doubts, labels
from .reading import Array
from .view import View


def draw(panel: Axes, other: View, curve: xr.Dataset, output: str, x: str, colour: object) -> None:
    """The other's points that share the values which the curve holds fixed; or all its joint optima."""
    data = other.searches.rows(other.data) if other.searches else other.data
    y = output if output in data.variables else output.removesuffix("_peak").removesuffix("_opt")
    along = x if x in data.variables else f"{x}_opt"
    for name, found in ((output, y), (x, along)):
        if found not in data.variables:
            raise Error(f"{other.subject.name} has no {name} to compare with")
    rows = _flat(data)
    if along != x:
        _draw_joint_optima(panel, data, rows, along, y)
        return
    keep = np.ones(rows[y].size, dtype=bool)
    for axis, coordinate in curve.coords.items():
        if coordinate.ndim == 0 and "key" in coordinate.attrs and axis in rows:
            keep &= rows[str(axis)] == coordinate.item()
    order = np.flatnonzero(keep)[np.argsort(rows[x][keep])]
    line = "--" if np.unique(rows[x][order]).size == order.size else "none"
    errors = rows[f"{y}_se"][order] if f"{y}_se" in rows else None
    style: dict[str, Any] = {"marker": "o", "markerfacecolor": "white", "linestyle": line}
    panel.errorbar(rows[x][order], rows[y][order], errors, color=colour, elinewidth=0.6, **style)
    model = f":\n{settings(data)['model']['type']}" if "deck_resolved" in data.attrs else ""
    panel.plot([], [], color="0.3", label=other.subject.name + model, **style)
    if y in data:
        doubts.mark(panel, doubts.of(data, y).ravel()[order], rows[x][order], rows[y][order])


def _flat(data: xr.Dataset) -> dict[str, Array]:
    status = data["status"]
    return {
        str(name): data[name].broadcast_like(status).transpose(*status.dims).values.ravel() for name in data.variables
    }


def _draw_joint_optima(panel: Axes, data: xr.Dataset, rows: dict[str, Array], x: str, y: str) -> None:
    name = "joint optimum"
    if name in panel.get_legend_handles_labels()[1]:
        return
    panel.errorbar(
        rows[x],
        rows[y],
        rows.get(f"{y}_se"),
        rows.get(f"{x}_se"),
        "ko",
        mfc="white",
        ms=6,
        lw=0.9,
        label=name,
        zorder=4,
    )
    axes = [str(axis) for axis in data["status"].dims]
    for i, index in enumerate(np.ndindex(data["status"].shape)):
        text = ", ".join(labels.place(data, axis, at) for axis, at in zip(axes, index, strict=True))
        panel.annotate(text, (rows[x][i], rows[y][i]), (9, -5), textcoords="offset points", fontsize="x-small")
