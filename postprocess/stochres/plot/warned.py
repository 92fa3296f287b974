"""The points about which a result stores a warning."""

import os
from pathlib import Path

import h5py
import numpy as np
import xarray as xr

from ..result import opened

WARNING = "warning"


def with_warnings(path: str | os.PathLike[str], data: xr.Dataset) -> xr.Dataset:
    """The root of a result, with the status "warning" in place of "ok" at those points.

    The attribute `other_warnings` counts those of the whole study, and of the points that a search added.
    """
    with opened(Path(path)) as file:
        points, added = (_points(file, name) for name in ("warnings", "optimum/points/warnings"))
    status = data["status"]
    is_warned = np.isin(np.arange(status.size), points).reshape(status.shape) & (status.to_numpy() == "ok")
    marked = status.copy(data=np.where(is_warned, WARNING, status.to_numpy()).astype(object))
    return data.assign(status=marked).assign_attrs(other_warnings=points.count(-1) + len(added))


def summary(data: xr.Dataset) -> str:
    """For the line below a picture's title; empty without warnings."""
    status = data["status"]
    count = int((status == WARNING).sum())
    if count and status.size > 1:
        return f"warnings at {count} of {status.size} points: see stochres status"
    return "with warnings: see stochres status" if count or data.attrs.get("other_warnings") else ""


def _points(file: h5py.File, name: str) -> list[int]:
    group = file.get(name)
    return [int(point) for point in group["point"][...]] if isinstance(group, h5py.Group) else []
