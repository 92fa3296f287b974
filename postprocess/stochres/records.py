"""Spectra, histograms, time courses and lists, each with the swept values that it belongs to."""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from .errors import ResultError
from .result import Result, at_points_of, file_of
from .result_file import opened, read, record_dimensions

# The dimensions that these run along, under any label.
SPECTRA = ("frequency",)
HISTOGRAMS = ("interval", "q", "value")
_NUMBER = "number of the point"  # no deck can have such a name


def spectrum(result: Result, name: str | None = None) -> xr.Dataset:
    """`power` and `power_se`, along the axes and `frequency`. Of several, `name` is one's label or name."""
    with file_of(result) as path:
        return _record(result, path, _one_along(path, SPECTRA, name, "spectrum"))


def histogram(result: Result, name: str | None = None) -> xr.Dataset:
    """A density and its `_se`, along the axes and the centres of the bins. `name` chooses among several."""
    with file_of(result) as path:
        return _record(result, path, _one_along(path, HISTOGRAMS, name, "histogram"))


def record(result: Result, name: str) -> xr.Dataset:
    """One item of /records with its `_se`, if it has one: a variable's time course, an autocorrelation, and so on."""
    with file_of(result) as path:
        if name not in (names := _dimensions(path)):
            raise ResultError(f"the result has no record '{name}'; it has {', '.join(names) or 'none'}")
        return _record(result, path, name)


def events(result: Result) -> pd.DataFrame:
    """A row for each recorded event: the swept values, `trial`, `unit` and `time`."""
    with file_of(result) as path:
        with opened(path) as file:
            if "records/events" not in file:
                raise ResultError("the result has no events; its deck needs record: {events: true}")
        return _table(result, path, "records/events")


def table(result: Result, group: str = "/") -> pd.DataFrame:
    """The outputs, or a list such as "warnings" or "crossings", with the swept values in front."""
    with file_of(result) as path:
        return _table(result, path, group.strip("/"))


def _dimensions(path: Path) -> dict[str, list[str]]:
    with opened(path) as file:
        return record_dimensions(file.get("records", {}), file["status"].ndim)


def runs_along(dimensions: Sequence[str], choices: Sequence[str]) -> bool:
    """Whether a record's only dimension is one of these, perhaps behind a label."""
    return len(dimensions) == 1 and any(f"_{dimensions[0]}".endswith(f"_{each}") for each in choices)


def _one_along(path: Path, choices: Sequence[str], name: str | None, what: str) -> str:
    names = sorted(each for each, dimensions in _dimensions(path).items() if runs_along(dimensions, choices))
    if not names:
        raise ResultError(f"the result has no {what}; its deck needs a measure that gives one")
    meant = [name] if name in names else [each for each in names if name is None or each.startswith(f"{name}_")]
    if len(meant) != 1:
        raise ResultError(f"give the name of one {what} of the result: {', '.join(names)}")
    return meant[0]


def _record(result: Result, path: Path, name: str) -> xr.Dataset:
    """Where a dimension's grid differs between the points, its values become a coordinate along the axes too."""
    dimensions = _dimensions(path)[name]
    grids = [f"{dimension}_{part}" for dimension in dimensions for part in ("start", "step")]
    data = at_points_of(result, read(path, "records", [name, f"{name}_se", *grids]))
    for dimension in dimensions:
        if (start := data.get(f"{dimension}_start")) is not None:
            data = data.rename({dimension: f"{dimension}_index"})
            values = start.variable + data[f"{dimension}_step"].variable * data[f"{dimension}_index"].variable
            values.attrs = start.attrs | {"long_name": start.attrs["long_name"].removeprefix("start of ")}
            data = data.assign_coords({dimension: values})
    return data[[each for each in (name, f"{name}_se") if each in data]]


def _table(result: Result, path: Path, group: str) -> pd.DataFrame:
    data = read(path, group)
    if "columns" not in data.attrs:
        raise ResultError(f"the group '{group}' is no table; stochres.load reads it")
    names = data.attrs["columns"].split()
    is_list = "row" in data.dims
    is_added = group.startswith("optimum/points")  # such points are not on the grid that a Dataset selects from
    points = read(path, "optimum/points" if is_added else "/", ()) if is_list else data
    sizes = {axis: points.sizes[axis] for axis in points.attrs["axes"].split()}
    numbers = xr.Variable(list(sizes), np.arange(math.prod(sizes.values())).reshape(tuple(sizes.values())))
    numbered = points.assign({_NUMBER: numbers})
    chosen = (numbered if is_added else at_points_of(result, numbered))[_NUMBER].to_numpy().ravel()

    own = [name for name in names if is_list and name in data and "row" in data[name].dims]
    frame = pd.DataFrame(
        {name: points[name].variable.set_dims(sizes).to_numpy().ravel() for name in names if name not in own}
    )
    if not is_list:
        return frame.iloc[chosen].reset_index(drop=True)
    index = data["point"].to_numpy()
    is_kept = np.isin(index, chosen) | (index < 0)  # -1 stands for the whole study
    frame = frame.reindex(index[is_kept]).reset_index(drop=True)
    return pd.concat([frame, pd.DataFrame({name: data[name].to_numpy()[is_kept] for name in own})], axis=1)
