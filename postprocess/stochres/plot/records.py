"""What /records holds, and the part of it that the user chose. Values stay in the file: see `reading`."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import xarray as xr
from numpy.typing import NDArray

from ..deck import settings
from ..errors import Error
from ..result_file import opened, record_dimensions
from .wording import option


@dataclass(frozen=True)
class Records:
    path: Path
    axes: dict[str, NDArray[Any]]  # the whole sweep, in the file's order
    sizes: dict[str, dict[str, int]]  # of each record's dimensions after the axes; "events" has none
    attributes: dict[str, dict[str, Any]]  # of each record and each of those dimensions
    recorded: list[int]  # the trials in the file
    trials: list[int]  # those to draw
    units: list[int]  # the user's choice for traces, if any, as places among the recorded units
    unit_names: list[str]  # of those places; empty if all units are recorded
    time: tuple[float, float]
    states: list[str]  # the moments and eigenvalues in /branches, and the period of /orbits; `attributes` has them too
    orbits: list[str]  # the columns of /orbits
    continued: dict[str, dict[str, Any]]  # the attributes of the keys that a diagram varies: "value" and "second"

    @classmethod
    def of(
        cls,
        path: str | os.PathLike[str],
        root: xr.Dataset,
        at: Mapping[str, Sequence[float]],
        time: tuple[float, float] | None,
    ) -> "Records":
        """Of `at`, only "trial" and "unit" count here."""
        axes = {str(axis): root[axis].to_numpy() for axis in root["status"].dims}
        with opened(Path(path)) as file:
            sizes, attributes = _survey(file.get("records", {}), len(axes))
            states, continued = _states(file), _continued(file)
            orbits = file["orbits"].attrs["fields"].split() if _has_group(file, "orbits") else []
        attributes |= states
        record = settings(root).get("record") or {}
        recorded = _recorded(record)
        unit_count = max((each.get("unit", 0) for each in sizes.values()), default=0)
        if time and not recorded:
            raise Error(f"{option('time')} chooses a part of the records, and the result has none")
        trials = _among(at.get("trial", []), recorded, "trial") or recorded
        chosen = record.get("units", "all")
        numbers = chosen if isinstance(chosen, list) else range(unit_count if chosen == "all" else 0)
        units = [numbers.index(unit) for unit in _among(at.get("unit", []), numbers, "unit")]
        names = [] if chosen == "all" else [str(each) for each in np.ravel(chosen)]
        span = time or (-math.inf, math.inf)
        return cls(
            Path(path), axes, sizes, attributes, recorded, trials, units, names, span, list(states), orbits, continued
        )

    @classmethod
    def none(cls) -> "Records":
        """Of a Dataset without its file."""
        return cls(Path(), {}, {}, {}, [], [], [], [], (-math.inf, math.inf), [], [], {})

    def index(self, point: xr.Dataset) -> tuple[int, ...]:
        """Where in the file one point of a view lies."""
        return tuple(int(np.flatnonzero(values == point[axis].item())[0]) for axis, values in self.axes.items())

    def unit_name(self, place: int) -> str:
        """Its number in the network, or "hub" or "leaf"."""
        return self.unit_names[place] if self.unit_names else str(place)

    def quantity(self, name: str) -> xr.DataArray:
        """A record or a dimension without its values, to label an axis with."""
        return xr.DataArray(math.nan, name=name, attrs=self.attributes[name])


def _survey(group: h5py.Group, axis_count: int) -> tuple[dict[str, dict[str, int]], dict[str, dict[str, Any]]]:
    sizes: dict[str, dict[str, int]] = {}
    attributes = {}
    for name, scales in record_dimensions(group, axis_count).items():
        sizes[name] = dict(zip(scales, group[name].shape[axis_count:], strict=True))
        attributes[name] = _words(group[name])
        attributes |= {scale: _words(group[scale], group.get(f"{scale}_start")) for scale in scales}
    if "events" in group:
        sizes["events"] = {}
        attributes["time"] = _words(group["events/time"])
    return sizes, attributes


def _has_group(file: h5py.File, name: str) -> bool:
    """An output or an axis of a simulation may have the same name."""
    return isinstance(file.get(name), h5py.Group)


def _states(file: h5py.File) -> dict[str, dict[str, Any]]:
    if not _has_group(file, "branches"):
        return {}
    names = file["branches"].attrs["fields"].split()
    states = {name: _words(file["branches"][name]) for name in names[names.index("mu1") :] if name != "criticality"}
    return states | ({"period": _words(file["orbits/period"])} if _has_group(file, "orbits") else {})


def _continued(file: h5py.File) -> dict[str, dict[str, Any]]:
    """The long name of such a column is its key, and its comment says what that means."""
    columns = {path.rpartition("/")[2]: file[path] for path in ("branches/value", "curves/second") if path in file}
    return {name: _words(each) | {"long_name": each.attrs.get("comment", "")} for name, each in columns.items()}


def _words(dataset: h5py.Dataset, start: h5py.Dataset | None = None) -> dict[str, Any]:
    """Where the grid differs between points, the scale only counts, and `start` has the unit."""
    words = {key: (dataset if start is None else start).attrs.get(key, "") for key in ("long_name", "units")}
    return words if start is None else words | {"long_name": words["long_name"].removeprefix("start of ")}


def _recorded(record: Mapping[str, Any]) -> list[int]:
    """From the deck, since a trial without events leaves no row."""
    trials = np.ravel(record.get("trials", [])).astype(int)
    return list(range(trials[0])) if trials.size == 1 else sorted(trials.tolist())


def _among(chosen: Sequence[float], stored: Sequence[int], what: str) -> list[int]:
    for value in chosen:
        if not float(value).is_integer() or int(value) not in stored:
            has = ", ".join(map(str, stored)) if len(stored) <= 8 else f"{stored[0]} to {stored[-1]}"
            raise Error(f"the records have no {what} {value:g}; they have {has or 'none'}")
    return sorted({int(value) for value in chosen})
