"""The points about which a result stores a warning."""

import contextlib
import os
import warnings
from pathlib import Path

import h5py
import numpy as np
import xarray as xr

from ..errors import Error
from ..program import output_of, program
from ..result import opened

WARNING = "warning"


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
    status = data["status"]
    count = int((status == WARNING).sum())
    if count and status.size > 1:
        return f"warnings at {count} of {status.size} points: see stochres status"
    return "with warnings: see stochres status" if count or data.attrs.get("other_warnings") else ""


def partial_summary(data: xr.Dataset) -> str:
    """How much of the study a partial result holds; empty for a finished one."""
    if "partial" not in data.attrs:
        return ""
    counts = data["trial_count"].to_numpy()
    begun = counts[counts > 0]
    if not begun.size:
        return "no trial is finished"
    span = f"{begun.min()}" if begun.min() == begun.max() else f"{begun.min()} to {begun.max()}"
    return f"{span} trial{'s' * int(begun.max() > 1)} at {begun.size} of {counts.size} points so far"


def _faults_of_release_1(path: str | os.PathLike[str]) -> list[str]:
    """That release stored no warnings. The program knows which of its numbers were wrong, if it is at hand."""
    with contextlib.suppress(Error, OSError):
        lines = output_of([program(), "status", os.fspath(path)]).splitlines()
        return [line.removeprefix("warning: ") for line in lines if line.startswith("warning: ")]
    return []


def _points(file: h5py.File, name: str) -> list[int]:
    group = file.get(name)
    return [int(point) for point in group["point"][...]] if isinstance(group, h5py.Group) else []
