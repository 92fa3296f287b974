"""Results by their path, or by a Dataset that was loaded from one and so remembers its file."""

import os
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from .errors import ResultError, level_of_caller
from .partial import PartialResultWarning, as_it_stands
from .result_file import fingerprint, group_names, opened, read

Loaded = xr.Dataset | xr.DataArray
Result = str | os.PathLike[str] | Loaded


def load(path: Result, group: str = "/") -> xr.Dataset:
    """Reads the root of a result, or a group such as "trials" or "records/events", into memory.

    A group comes with the coordinates and attributes of the groups above it. Codes such as `status` become words.
    An unfinished study is read as it stands, with a PartialResultWarning and the attribute `partial`.
    For a Dataset, the group comes from its file, along those values of the axes that it has.
    """
    with file_of(path) as file:
        data = read(file, group)
        origin = {
            "source": str(_study(path).absolute()),
            "fingerprint": fingerprint(file),
            "is_root": not group.strip("/"),
        }
    # On each variable too, since many operations of xarray drop the encoding of the whole.
    for encoding in (data.encoding, *(variable.encoding for variable in data.variables.values())):
        encoding.update(origin)
    return data if "optimum/points" in group else at_points_of(path, data)


def groups(path: Result) -> list[str]:
    """The names of the groups that `load` can read."""
    with _present_file(path) as present, opened(present) as file:
        return group_names(file)


def source(data: Loaded) -> Path:
    """The study that a Dataset was loaded from. It may be unfinished."""
    with _present_file(data):
        return _study(data)


@contextmanager
def file_of(result: Result) -> Iterator[Path]:
    """The file to read. A partial result gets a warning."""
    with _present_file(result) as path:
        with opened(path) as file:
            is_partial = "partial" in file.attrs
        if isinstance(result, Loaded) and not _origin(result)["is_root"]:
            raise ResultError("the Dataset is a group of a result; give the result itself, or a selection from it")
        if is_partial:
            message = f"{_study(result)} is partial: the study was not finished"
            warnings.warn(message, PartialResultWarning, stacklevel=level_of_caller())
        if isinstance(result, Loaded):
            names = result if isinstance(result, xr.Dataset) else [result.name]
            require_stored_values(result, at_points_of(result, read(path, only=[str(name) for name in names])))
        yield path


def at_points_of(result: Result, data: xr.Dataset) -> xr.Dataset:
    """The part of a group that belongs to a Dataset, from which the user may have selected. A file has all points."""
    if not isinstance(result, Loaded):
        return data
    axes = [axis for axis in data.attrs.get("axes", "").split() if axis in data.dims]
    for axis in axes:
        if axis not in result.coords:
            raise ResultError(f"the Dataset has lost its coordinate {axis}, so its points are unknown")
        if not np.isin(result[axis], data[axis]).all():
            raise ResultError(f"the Dataset has values of {axis} that its file does not have")
    return data.sel({axis: result[axis].variable for axis in axes})


def require_stored_values(result: Loaded, at_its_points: xr.Dataset) -> None:
    """Only its numbers show that a Dataset was joined from several results: xarray keeps the origin of the first."""
    given = result if isinstance(result, xr.Dataset) else {result.name: result}
    for name, stored in at_its_points.items():
        if name not in given or stored.dtype.kind != "f":
            continue
        own = given[name].variable
        if "partial" in result.attrs:  # the values of an unfinished study change by themselves
            if not set(own.dims) <= set(stored.dims):
                raise ResultError("the Dataset joins several results, so it has no file to read from")
        elif not (own.isnull() | (own == stored.variable)).all():
            raise ResultError(
                f"{name} differs from that in the file, so the Dataset may join several results; store a rescaled "
                "output under a new name"
            )


@contextmanager
def _present_file(result: Result) -> Iterator[Path]:
    study = _study(result)
    with as_it_stands(study) as path:
        if isinstance(result, Loaded):
            if not path.exists():
                raise ResultError(
                    f"{study} is gone; without `output`, a result lasts as long as the process that ran it"
                )
            if fingerprint(path) != _origin(result)["fingerprint"]:
                raise ResultError(f"{study} has changed since this Dataset was read: load it again")
        yield path


def _study(result: Result) -> Path:
    return Path(_origin(result)["source"] if isinstance(result, Loaded) else result).expanduser()


def _origin(data: Loaded) -> Mapping[Any, Any]:
    variables = data.variables if isinstance(data, xr.Dataset) else data.coords.variables
    encodings = (data.encoding, *(variable.encoding for variable in variables.values()))
    origins: dict[str, Mapping[Any, Any]] = {
        each["fingerprint"]: each for each in reversed(encodings) if "fingerprint" in each and "source" in each
    }
    if len(origins) != 1:
        cause = "joins several results" if origins else "does not come from stochres.load or stochres.run"
        raise ResultError(f"the Dataset {cause}, so it has no file to read from")
    return next(iter(origins.values()))
