"""Reads records piece by piece, and keeps only what a picture can resolve. Memory does not grow with their length."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import h5py
import numpy as np
import xarray as xr
from numpy.typing import NDArray

from ..errors import Error
from ..result_file import opened
from .records import Records
from .wording import option

Array = NDArray[Any]
Rows = dict[str, Array]

PIECE = 1 << 19  # values read at once
LINE_BINS = 4000  # a line with more samples keeps the lowest and the highest of each bin
MOST_SAMPLES = 1 << 21  # of a course that is read whole
IMAGE_COLUMNS, IMAGE_ROWS = 1200, 240  # about the pixels of a panel


@dataclass(frozen=True)
class Image:
    values: Array  # a row for each unit or group of units
    extent: tuple[float, float, float, float]  # left, right, bottom, top
    is_averaged: bool


@dataclass(frozen=True)
class _Stretch:
    """The samples of one row that are to be drawn."""

    start: float
    step: float
    samples: range

    def at(self, sample: Any) -> Any:
        return self.start + self.step * sample


def line(
    records: Records, name: str, point: xr.Dataset, trial: int | None = None, unit: int | None = None, log: bool = False
) -> tuple[Array, Array]:
    """The positions and values of one row. `log` suits the bins to a log axis, which has no place for sample 0."""
    row = _row(records, point, trial)
    tail = () if unit is None else (unit,)
    with opened(records.path) as file:
        dataset = file["records"][name]
        stretch = _stretch(records, dataset, row)
        samples = stretch.samples[1:] if log and stretch.start == 0 else stretch.samples
        # Removing a segment's mean takes power from the first two bins.
        if dataset.dims[len(row)][0].name.endswith("frequency"):
            samples = range(max(samples.start, 2), samples.stop)
        if len(samples) <= LINE_BINS:
            return stretch.at(np.array(samples)), dataset[(*row, slice(samples.start, samples.stop), *tail)]
        edges = _edges(samples, LINE_BINS, log and samples.start > 0)
        low, high = np.full((2, edges.size - 1), np.nan)
        for part in _pieces(samples, 1):
            values = dataset[(*row, part, *tail)]
            _fold(np.fmin, low, values, edges, part)
            _fold(np.fmax, high, values, edges, part)
    return np.repeat(stretch.at((edges[:-1] + edges[1:] - 1) / 2), 2), np.column_stack([low, high]).ravel()


def course(records: Records, name: str, point: xr.Dataset, *within: int) -> tuple[Array, Array]:
    """All times and values of one row, which may have gaps. `within` is its trial and unit, if it has any."""
    row = _row(records, point, within[0] if within else None)
    with opened(records.path) as file:
        dataset = file["records"][name]
        stretch = _stretch(records, dataset, row, dataset.shape[len(row)])
        samples = stretch.samples
        if len(samples) > MOST_SAMPLES:
            raise Error(f"{name} has {len(samples)} samples: choose up to {MOST_SAMPLES} of them with {option('time')}")
        return stretch.at(np.array(samples)), dataset[(*row, slice(samples.start, samples.stop), *within[1:])]


def listed(records: Records, group: str, points: Iterable[xr.Dataset], names: Iterable[str]) -> Iterator[Rows]:
    """Columns of a list such as /branches, at each point in turn. Codes become words."""
    with opened(records.path) as file:
        index, columns = file[group]["point"], {name: file[group][name] for name in names}
        words = {name: np.array(column.attrs.get("flag_meanings", "").split()) for name, column in columns.items()}
        for point in points:
            part = slice(*_span(index, _flat_index(records, point)))
            yield {name: words[name][each[part]] if words[name].size else each[part] for name, each in columns.items()}


def image(records: Records, name: str, point: xr.Dataset, trial: int, order: Array | None = None) -> Image:
    """A variable of all units, as means over neighbouring samples and units where they outnumber the pixels.

    `order` names the recorded unit of each row.
    """
    row = _row(records, point, trial)
    with opened(records.path) as file:
        dataset = file["records"][name]
        stretch = _stretch(records, dataset, row)
        units = _filled(dataset, (*row, 0))
        if not units or not stretch.samples:
            return Image(np.full((1, 1), np.nan), (stretch.start, stretch.at(1), -0.5, 0.5), is_averaged=False)
        times, groups = _edges(stretch.samples, IMAGE_COLUMNS), _edges(range(units), IMAGE_ROWS)
        sums = np.zeros((times.size - 1, groups.size - 1))
        for part in _pieces(stretch.samples, units):
            values = dataset[(*row, part, slice(units))][:, slice(None) if order is None else order]
            _fold(np.add, sums, np.add.reduceat(values, groups[:-1], axis=1), times, part)
    counts = np.outer(np.diff(times), np.diff(groups))
    extent = (stretch.at(times[0] - 0.5), stretch.at(times[-1] - 0.5), -0.5, units - 0.5)
    return Image((sums / counts).T, extent, is_averaged=bool(counts.max() > 1))


def instants(
    records: Records, name: str, point: xr.Dataset, trial: int, count: int, first: int, units: int
) -> list[tuple[float, Array]]:
    """The time and the values of `units` units from `first` on, at the ends of `count` equal parts of the samples."""
    row = _row(records, point, trial)
    with opened(records.path) as file:
        dataset = file["records"][name]
        stretch = _stretch(records, dataset, row)
        samples: Sequence[int] = stretch.samples
        if len(samples) > count:
            samples = [samples[(len(samples) - 1) * part // count] for part in range(1, count + 1)]
        return [(stretch.at(sample), dataset[(*row, sample, slice(first, first + units))]) for sample in samples]


def unit_count(records: Records, name: str, point: xr.Dataset, trial: int) -> int:
    with opened(records.path) as file:
        return _filled(file["records"][name], (*_row(records, point, trial), 0))


def events(records: Records, point: xr.Dataset, trial: int) -> Iterator[tuple[Array, Array]]:
    """The times and units of a trial's events, in pieces."""
    with opened(records.path) as file:
        group = file["records/events"]
        for part in _pieces(_listed_rows(records, group, point, trial), 1):
            times = group["time"][part]
            shown = (records.time[0] <= times) & (times <= records.time[1])
            yield times[shown], group["unit"][part][shown]


def degrees(records: Records, point: xr.Dataset, trial: int, is_directed: bool) -> Array:
    """The incoming links of each unit in a trial's graph, up to the last unit that an edge names."""
    counts = np.zeros(0, dtype=np.int64)
    with opened(records.path) as file:
        group = file["records/graphs"]
        for part in _pieces(_listed_rows(records, group, point, trial), 1):
            sources, targets = group["source"][part], group["target"][part]
            size = max(counts.size, sources.max() + 1, targets.max() + 1)
            ends = targets if is_directed else np.concatenate([sources, targets])
            counts = np.pad(counts, (0, size - counts.size)) + np.bincount(ends, minlength=size)
    return counts


def _listed_rows(records: Records, group: h5py.Group, point: xr.Dataset, trial: int) -> range:
    return range(*_span(group["trial"], trial, *_span(group["point"], _flat_index(records, point))))


def _flat_index(records: Records, point: xr.Dataset) -> int:
    return int(np.ravel_multi_index(records.index(point), [axis.size for axis in records.axes.values()]))


def _span(column: h5py.Dataset, value: int, first: int = 0, end: int | None = None) -> tuple[int, int]:
    return bisect_left(column, value, first, end), bisect_right(column, value, first, end)


def _row(records: Records, point: xr.Dataset, trial: int | None) -> tuple[int, ...]:
    return records.index(point) + (() if trial is None else (records.recorded.index(trial),))


def _stretch(records: Records, dataset: h5py.Dataset, row: tuple[int, ...], length: int | None = None) -> _Stretch:
    scale = dataset.dims[len(row)][0]
    if f"{scale.name}_start" in dataset.file:
        start, step = (dataset.file[f"{scale.name}_{part}"][row[: len(records.axes)]] for part in ("start", "step"))
    else:
        start, step = scale[0], (scale[-1] - scale[0]) / (len(scale) - 1) if len(scale) > 1 else 1
    stretch = _Stretch(float(start), float(step), range(length or _filled(dataset, row)))
    if scale.name != "/records/time":
        return stretch
    slack = 1e-6 * step  # a limit that is typed as a sample's time includes that sample
    first = bisect_left(stretch.samples, records.time[0] - slack, key=stretch.at)
    end = bisect_right(stretch.samples, records.time[1] + slack, key=stretch.at)
    return _Stretch(stretch.start, stretch.step, range(first, end))


def _filled(dataset: h5py.Dataset, row: tuple[int, ...]) -> int:
    """The length of a row without the NaN that pads it, or that follows a divergence."""
    rest = (0,) * (dataset.ndim - len(row) - 1)
    return bisect_left(range(dataset.shape[len(row)]), True, key=lambda i: math.isnan(dataset[(*row, i, *rest)]))


def _edges(samples: range, most: int, log: bool = False) -> Array:
    """The first sample of each bin, and the end of the last."""
    space = np.geomspace if log else np.linspace
    return np.unique(space(samples.start, samples.stop, min(most, len(samples)) + 1).round().astype(np.int64))


def _pieces(samples: range, width: int) -> Iterator[slice]:
    length = max(PIECE // width, 1)
    return (slice(first, min(first + length, samples.stop)) for first in samples[::length])


def _fold(combine: np.ufunc, bins: Array, values: Array, edges: Array, part: slice) -> None:
    """Combines a piece into the bins that it overlaps."""
    touched = slice(np.searchsorted(edges, part.start, "right") - 1, np.searchsorted(edges, part.stop))
    bins[touched] = combine(bins[touched], combine.reduceat(values, np.maximum(edges[touched] - part.start, 0)))
