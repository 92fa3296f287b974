"""What the pictures of recorded trials share: a panel for each point and trial, along the same time."""

from dataclasses import dataclass

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize

from ..deck import parameter
from ..errors import Error
from . import labels, wording
from .reading import Array
from .records import Records
from .view import View

PANEL_INCHES = (4.6, 2.2)


@dataclass(frozen=True)
class Trial:
    title: str
    point: xr.Dataset
    number: int
    time: tuple[float, float]  # the part of the measured time that is shown


def shown(view: View, rows: int = 1) -> tuple[list[Trial], str]:
    """The trials that get a panel in each of so many rows, and a note if some had to be left out."""
    points, note = view.slices(view.axes, rows)
    numbers = view.records.trials[: view.most_slices(rows) // len(points)]
    note = wording.joined(note, wording.some_of(len(numbers), len(view.records.trials), "trials", "trial"))
    trials = []
    for place, point in points:
        status = point["status"].item().replace("_", " ")
        for number in numbers:
            words = [place, f"trial {number}" * (len(view.records.recorded) > 1), f"({status})" * (status != "ok")]
            trials.append(Trial(", ".join(filter(None, words)), point, number, time_shown(view.records, point)))
    return trials, note


def variables(view: View) -> list[str]:
    """The chosen records that have a value for each unit."""
    return [name for name in view.chosen_records if "unit" in view.records.sizes[name]]


def colour_range(records: Records, name: str, images: list[Array]) -> Normalize:
    """One for all the panels of a variable."""
    log = labels.is_log(records.quantity(name))
    values = np.concatenate([image.ravel() for image in images])
    norm = LogNorm() if log else Normalize()
    norm.autoscale_None(values[np.isfinite(values) & ((values > 0) | (not log))])
    return norm


def time_shown(records: Records, point: xr.Dataset) -> tuple[float, float]:
    start = float(parameter(point, "time.transient"))
    end = start + float(parameter(point, "time.duration"))
    if records.time[0] >= end or records.time[1] <= start:
        raise Error(f"{wording.option('time')} lies outside the records, which run from {start:g} to {end:g}")
    return max(start, records.time[0]), min(end, records.time[1])


def label_time(panel: Axes, records: Records, time: tuple[float, float]) -> None:
    labels.label_x(panel, records.quantity("time"))
    panel.set_xlim(time)


def label_rows(panel: Axes, name: str) -> None:
    """For an axis that counts units or trials."""
    labels.label_y(panel, xr.DataArray(0, name=name))
    panel.locator_params("y", min_n_ticks=1)
