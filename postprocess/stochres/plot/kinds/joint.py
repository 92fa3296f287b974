"""The joint distribution behind the measure `information`: its output against its input."""

import math
from functools import partial

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm

from ...errors import Error
from .. import families, profiles, reading, ticks
from ..page import Page, Panel
from ..view import View


def suits(view: View) -> bool:
    return bool(profiles.over(view, "joint_cell"))


def page(view: View) -> Page:
    if not suits(view):
        raise Error("'joint' needs the measure information")
    names = profiles.over(view, "joint_cell")
    points, note = view.slices(view.axes, len(names))
    rows = [
        [Panel(partial(_draw, view, name, point), families.with_status(title, point)) for title, point in points]
        for name in names
    ]
    return Page(rows, note, names=names)


def _draw(view: View, name: str, point: xr.Dataset, panel: Axes) -> None:
    # From the file, like the table: a Dataset may lack it.
    bits = view.subject.root[name.removesuffix("joint") + "information"][view.records.index(point)]
    of, _, about = bits.attrs["long_name"].removeprefix("information of ").partition(" about ")
    panel.set(xlabel=about, ylabel=of)
    shares, ends = (reading.course(view.records, each, point)[1] for each in (name, f"{name}_range"))
    shares = shares[np.isfinite(shares)]  # points with fewer bins are padded
    if not shares.size:
        panel.text(0.5, 0.5, "undefined", transform=panel.transAxes, ha="center", color="0.4")
        return
    table = shares.reshape(math.isqrt(shares.size), -1)
    extent = (ends[2], ends[3], ends[0], ends[1])
    ticks.set_on(panel.xaxis, most=5)
    # The root keeps the rare cells in sight.
    shades = panel.imshow(table, extent=extent, origin="lower", aspect="auto", cmap="Blues", norm=PowerNorm(0.5, 0))
    panel.figure.colorbar(shades, ax=panel, pad=0.02, label="share of the samples")
    panel.text(0.03, 0.5, f"{bits.name}: {float(bits):.3g} bit", transform=panel.transAxes)
