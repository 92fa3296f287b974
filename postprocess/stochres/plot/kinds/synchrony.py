"""The synchrony against the speed of the first mean, which is a central difference of its samples."""

from functools import partial

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from ...deck import settings
from ...errors import Error
from .. import courses, labels
from ..courses import Source
from ..page import Page
from ..records import Records
from ..view import View


def suits(view: View) -> bool:
    """Where the stimulus keeps the mean moving."""
    return _can_draw(view) and not view.named and settings(view.data)["stimulus"]["type"] not in ("constant", "step")


def page(view: View) -> Page:
    if not _can_draw(view):
        raise Error("'synchrony' needs record: {moments: true}, and a network of several units")
    return courses.page(view, [partial(_draw, view.records)], (4.6, 3.7))


def _can_draw(view: View) -> bool:
    return "S_t" in view.records.sizes and courses.has_network(view)


def _draw(records: Records, sources: list[Source], panel: Axes) -> None:
    mean, time = (records.attributes[name]["units"] for name in ("mu1_t", "time"))
    units = f"{mean or 1}/{time}" if time else mean
    labels.label_x(panel, xr.DataArray(np.nan, name="dmu1/dt", attrs={"units": units}))
    labels.label_y(panel, records.quantity("S_t"))
    panel.grid(visible=True)
    for source in sources:
        times, means = source.read("mu1_t")
        if times.size < 3:
            raise Error("'synchrony' needs at least three samples in time")
        panel.plot(np.gradient(means, times, edge_order=2), source.read("S_t")[1], **source.style)
