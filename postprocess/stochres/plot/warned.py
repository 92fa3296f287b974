"""The points about which a result stores a warning."""

import contextlib
import os
import warnings
from pathlib import Path

import h5py
import numpy as np
import xarray as xr

from ..errors import Error
from ..program import stored_warnings
from ..result_file import opened
from .marks import WARNING


def with_warnings(path: str | os.PathLike[str], data: xr.Dataset) -> xr.Dataset:
    """The root of a result, with the status "warning" in place of "ok" at those points.

    The attribute `other_warnings` counts those of the whole study, and of the points that a search added.
    """
    with opened(Path(path)) as file:
        points, added = (_points(file, name) for name in ("warnings", "optimum/points/warnings"))
    faults = [] if "revision" in data.attrs else _faults_of_release_1(path)
    for fault in faults:
        warnings.warn(fault, stacklevel=2)
    status = data["status"]
    is_warned = np.isin(np.arange(status.size), points).reshape(status.shape) & (status.to_numpy() == "ok")
    marked = status.copy(data=np.where(is_warned, WARNING, status.to_numpy()).astype(object))
    return data.assign(status=marked).assign_attrs(other_warnings=points.count(-1) + len(added) + len(faults))


def summary(data: xr.Dataset) -> str:
    """For the line below a picture's title; empty without warnings."""
    if data.attrs.get("warnings_unknown"):
        return "warnings not checked"
    status = data["status"]
    count = int((status == WARNING).sum())
    if count and status.size > 1:
        return f"warnings at {count} of {status.size} points: see stochres status"
    return "with warnings: see stochres status" if count or data.attrs.get("other_warnings") else ""


def partial_summary(data: xr.Dataset) -> str:
    """How much of the study a partial result holds; empty for a finished one."""
    if "partial" not in data.attrs:
        return ""
    if "trial_count" not in data:
        return "not all trials are finished"
    counts = data["trial_count"].to_numpy()
    begun = counts[counts > 0].astype(int)
    if not begun.size:
        return "no trial is finished"
    span = f"{begun.min()}" if begun.min() == begun.max() else f"{begun.min()} to {begun.max()}"
    return f"{span} trial{'s' * int(begun.max() > 1)} at {begun.size} of {counts.size} points so far"


def _faults_of_release_1(path: str | os.PathLike[str]) -> list[str]:
    """That release stored no warnings. The program knows which of its numbers were wrong, if it is at hand."""
    with contextlib.suppress(Error, OSError):
        return stored_warnings(path)
    return []


def _points(file: h5py.File, name: str) -> list[int]:
    group = file.get(name)
    return [int(point) for point in group["point"][...]] if isinstance(group, h5py.Group) else []
