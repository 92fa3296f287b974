"""Brings a Dataset that the user may have changed into the shape of a result, and finds its points in the file."""

from collections.abc import Container, Hashable, Mapping

import numpy as np
import xarray as xr

from ..errors import Error
from ..result import at_points_of, require_stored_values
from ..result_file import decoded
from . import marks, wording

_NO_AXES = ("trial", "recorded", "time", "unit", "row", "launch")  # dimensions that only groups have


def tidied(given: xr.Dataset) -> xr.Dataset:
    """A copy whose variables are numbers on all of its dimensions, but for the status."""
    _refuse_groups(given)
    data = given.copy(deep=True)
    if "status" in data and "flag_meanings" in data["status"].attrs:  # opened by xarray itself
        data["status"] = decoded(data["status"], unknown=marks.MASKED)
    if is_of_a_search(data) and "flag" in data:
        data = data.rename(flag="status")
    numbers = [name for name, each in data.items() if each.dtype.kind in "biuf" and name != "status"]
    if not numbers and "status" not in data:
        raise Error("the Dataset has no numbers to draw")
    data = data[numbers + ["status"] * ("status" in data)]
    for dim, size in data.sizes.items():
        if not size:
            raise Error(f"the Dataset is empty: no value of {dim} is left")
        if isinstance(data[dim].to_numpy()[0], tuple):
            raise Error(f"the dimension {dim} of the Dataset is stacked: unstack it")
    sizes = {dim: data.sizes[dim] for each in data.values() for dim in each.dims}
    data = data.assign({name: _spread_over(each.variable, sizes) for name, each in data.items()})
    data = data.assign({name: each.astype(int) for name, each in data.items() if each.dtype == bool})
    if "status" in data:
        status = data["status"].to_numpy().astype(object)
        # `where` leaves NaN, or the user's filling, in place of a word.
        is_word = np.array([isinstance(each, str) for each in status.flat]).reshape(status.shape)
        data["status"] = (tuple(sizes), np.where(is_word, status, marks.MASKED))
    return data


def is_of_a_search(data: xr.Dataset) -> bool:
    """Whether it is /optimum or its points, which are no points of the root."""
    return "goal" in data.attrs


def is_left_along(data: xr.Dataset, dims: Container[Hashable]) -> xr.DataArray:
    """For each place along these dimensions, whether the user has left some point unmasked."""
    is_left = data["status"] != marks.MASKED
    return is_left.any([dim for dim in is_left.dims if dim not in dims])


def knows_its_keys(data: xr.Dataset) -> bool:
    """Whether the deck and the coordinates still tell each point's parameters."""
    names = [name for each in ("axes", "coordinates") for name in str(data.attrs.get(each, "")).split()]
    return "deck_resolved" in data.attrs and all(name in data.coords for name in names)


def stored_at(data: xr.Dataset, root: xr.Dataset) -> xr.Dataset:
    """What the file has at each point of the Dataset. Raises ResultError unless that is certain."""
    stored = at_points_of(data, root)
    require_stored_values(data, stored)
    sizes = next(iter(data.values())).sizes
    return xr.Dataset({name: _spread_over(each.variable, sizes) for name, each in stored.items()})


def status(data: xr.Dataset, stored: xr.Dataset) -> xr.Variable:
    """The Dataset's own, or else the file's, with the warnings of the file."""
    theirs = stored["status"].variable
    if "status" in data:
        ours = data["status"].to_numpy()
        return theirs.copy(data=np.where((ours == "ok") & (theirs.to_numpy() == marks.WARNING), marks.WARNING, ours))
    is_blank, was_blank = (
        np.all([np.isnan(each[name].to_numpy()) for name in _shared(data, stored)], axis=0) for each in (data, stored)
    )
    return theirs.copy(data=np.where(is_blank & ~was_blank, marks.MASKED, theirs.to_numpy()).astype(object))


def _spread_over(variable: xr.Variable, sizes: Mapping[Hashable, int]) -> xr.Variable:
    """With these dimensions, in this order."""
    missing = {dim: size for dim, size in sizes.items() if dim not in variable.dims}
    return xr.DataArray(variable).expand_dims(missing).transpose(*sizes).variable.copy()


def _shared(data: xr.Dataset, stored: xr.Dataset) -> list[str]:
    return [str(name) for name in data if name in stored and name != "status"]


def _refuse_groups(data: xr.Dataset) -> None:
    if "axes" not in data.attrs:
        return
    others = [str(dim) for dim in data.dims if dim not in data.attrs["axes"].split()]
    if found := [dim for dim in others if dim in _NO_AXES or "columns" not in data.attrs]:
        raise Error(
            f"this Dataset is a group of a result, along {', '.join(found)}. Draw the result itself, and choose its "
            f"records with {wording.option('outputs')} or {wording.option('kind')}"
        )
