"""From a result file to xarray."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import h5py
import numpy as np
import xarray as xr

from .errors import ResultError
from .partial import PartialResultWarning, as_it_stands

FORMAT_VERSION = 1


def load(path: str | os.PathLike[str], group: str = "/") -> xr.Dataset:
    """Reads the root of a result, or a group such as "trials" or "records/events", into memory.

    A group comes with the coordinates and attributes of the groups above it. Codes such as `status` become words.
    An unfinished study is read as it stands, with a PartialResultWarning and the attribute `partial`.
    """
    with as_it_stands(path) as file:
        data = read(file, group)
    if "partial" in data.attrs:
        warnings.warn(f"{path} is partial: the study was not finished", PartialResultWarning, stacklevel=2)
    return data


def read(path: str | os.PathLike[str], group: str = "/") -> xr.Dataset:
    """As `load`, for a file that exists."""
    names = [name for name in group.split("/") if name]
    with opened(Path(path)) as file:
        if not isinstance(file.get("/".join(["", *names]) or "/"), h5py.Group):
            raise ResultError(f"{path} has no group '{group}'; it has {', '.join(_groups(file)) or 'none'}")
        data = _read(path, names, values=True)
        while names:
            names.pop()
            data = _inherit(data, _read(path, names, values=False))
    return data


def groups(path: str | os.PathLike[str]) -> list[str]:
    """The names of the groups that `load` can read."""
    with as_it_stands(path) as present, opened(present) as file:
        return _groups(file)


def _groups(parent: h5py.Group) -> list[str]:
    children = [child for child in parent.values() if isinstance(child, h5py.Group)]
    return [name for child in children for name in [child.name.lstrip("/"), *_groups(child)]]


@contextmanager
def opened(path: Path) -> Iterator[h5py.File]:
    if not path.exists():
        if Path(f"{path}.checkpoint").exists():
            raise ResultError(f"{path} is not finished: see `stochres status`, or run the study again to go on")
        raise ResultError(f"{path} does not exist")
    if not path.is_file():
        raise ResultError(f"{path} is not a file")
    try:
        if not h5py.is_hdf5(path):
            raise ResultError(f"{path} is not an HDF5 file; a result is what `stochres run` writes")
        # Through a file object HDF5 takes no lock, which many cluster disks lack.
        with path.open("rb") as stream, h5py.File(stream) as file:
            _check_format(path, file)
            yield file
    except PermissionError as error:
        raise ResultError(f"{path} cannot be read: permission denied") from error
    except (OSError, KeyError, RuntimeError, ValueError) as error:  # h5py raises each of them for damage
        raise ResultError(f"{path} is truncated or damaged: {error}") from error


def _check_format(path: Path, file: h5py.File) -> None:
    version = np.ravel(file.attrs.get("format_version", []))
    if version.size != 1 or version.dtype.kind not in "iu" or "deck_resolved" not in file.attrs:
        raise ResultError(f"{path} is an HDF5 file, but not a result of stochres")
    if version[0] > FORMAT_VERSION:
        raise ResultError(
            f"{path} has format version {version[0]}, and this package reads up to {FORMAT_VERSION}: upgrade it"
        )
    if "status" not in file:
        raise ResultError(f"{path} is damaged, or only a part of a result: it has no `status`")


def _read(path: str | os.PathLike[str], names: list[str], *, values: bool) -> xr.Dataset:
    # Without the CF conventions, by which a quantity in "ms" would turn into a time span.
    with (
        Path(path).open("rb") as stream,
        xr.open_dataset(
            stream, engine="h5netcdf", group="/".join(names) or None, decode_cf=False, phony_dims="access"
        ) as stored,
    ):
        data = stored.set_coords(
            [name for name in stored if "key" in stored[name].attrs and f"{name}_se" not in stored]
        )
        data = (data if values else data.drop_vars(list(data.data_vars))).load()
    data.encoding["source"] = str(Path(path).absolute())
    for variable in data.variables.values():
        variable.attrs.pop("coordinates", None)
    return data.assign({name: _words(codes) for name, codes in data.items() if "flag_meanings" in codes.attrs})


def _inherit(data: xr.Dataset, parent: xr.Dataset) -> xr.Dataset:
    coordinates = {
        name: coordinate.variable
        for name, coordinate in parent.coords.items()
        if name not in data.variables and all(data.sizes.get(dim) == parent.sizes[dim] for dim in coordinate.dims)
    }
    inherited = {name: value for name, value in parent.attrs.items() if name != "columns"}
    return data.assign_coords(coordinates).assign_attrs(inherited | data.attrs)


def _words(codes: xr.DataArray) -> xr.DataArray:
    """A code that has no word becomes the empty text."""
    attributes = dict(codes.attrs)
    words = np.full(codes.shape, "", dtype=object)
    for value, word in zip(
        np.ravel(attributes.pop("flag_values")), attributes.pop("flag_meanings").split(), strict=True
    ):
        words[codes.to_numpy() == value] = word
    return xr.DataArray(words, dims=codes.dims, attrs=attributes)
