"""Reads the HDF5 file of a result."""

import hashlib
import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

import h5py
import numpy as np
import xarray as xr

from .errors import ResultError

FORMAT_VERSION = 1


def read(path: str | os.PathLike[str], group: str = "/", only: Collection[str] | None = None) -> xr.Dataset:
    """A group of a file that exists. With `only`, just those variables come with the coordinates."""
    names = [name for name in group.split("/") if name]
    with opened(Path(path)) as file:
        if not isinstance(file.get("/".join(["", *names]) or "/"), h5py.Group):
            raise ResultError(f"{path} has no group '{group}'; it has {', '.join(group_names(file)) or 'none'}")
        data = _read(path, names, only)
        while names:
            names.pop()
            data = _inherit(data, _read(path, names, ()))
    return data


def fingerprint(path: Path) -> str:
    """Tells one study from another. The keys of its points cover the files that the deck read, too."""
    with opened(path) as file:
        keys = np.asarray(file["trials/key"][()]).tobytes() if "trials/key" in file else b""
        return hashlib.sha256(ascii(file.attrs["deck_resolved"]).encode() + keys).hexdigest()


def record_dimensions(records: h5py.Group, axis_count: int) -> dict[str, list[str]]:
    """Of each record, those beyond the axes. Its `_se` is no record of its own."""
    return {
        name: [dimension[0].name.rpartition("/")[2] for dimension in list(item.dims)[axis_count:]]
        for name, item in records.items()
        if isinstance(item, h5py.Dataset)
        and item.ndim > axis_count
        and not item.is_scale
        and not (name.endswith("_se") and name.removesuffix("_se") in records)
    }


def group_names(parent: h5py.Group) -> list[str]:
    children = [child for child in parent.values() if isinstance(child, h5py.Group)]
    return [name for child in children for name in [child.name.lstrip("/"), *group_names(child)]]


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


def _read(path: str | os.PathLike[str], names: list[str], only: Collection[str] | None) -> xr.Dataset:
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
        data = data.drop_vars([name for name in data.data_vars if only is not None and name not in only]).load()
    for variable in data.variables.values():
        variable.attrs.pop("coordinates", None)
    return data.assign({name: decoded(codes) for name, codes in data.items() if "flag_meanings" in codes.attrs})


def _inherit(data: xr.Dataset, parent: xr.Dataset) -> xr.Dataset:
    coordinates = {
        name: coordinate.variable
        for name, coordinate in parent.coords.items()
        if name not in data.variables and all(data.sizes.get(dim) == parent.sizes[dim] for dim in coordinate.dims)
    }
    inherited = {name: value for name, value in parent.attrs.items() if name != "columns"}
    return data.assign_coords(coordinates).assign_attrs(inherited | data.attrs)


def decoded(codes: xr.DataArray, unknown: str = "") -> xr.DataArray:
    """The words for codes such as those of `status`. A code that has no word becomes `unknown`."""
    attributes = dict(codes.attrs)
    words = np.full(codes.shape, unknown, dtype=object)
    for value, word in zip(
        np.ravel(attributes.pop("flag_values")), attributes.pop("flag_meanings").split(), strict=True
    ):
        words[codes.to_numpy() == value] = word
    return xr.DataArray(words, dims=codes.dims, attrs=attributes)
