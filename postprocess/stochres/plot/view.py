"""The part of a result that a picture shows."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from ..deck import settings
from ..errors import Error
from . import bias, datasets, doubts, labels, telling, warned, wording
from .marks import MASKED
from .overlays import Theory
from .records import Records
from .searches import Searches
from .subject import Subject

MOST_SLICES = (9, 6, 4, 3)  # panels for each output, on a page with one output, with two, three, and more


@dataclass(frozen=True)
class View:
    subject: Subject
    data: xr.Dataset  # an axis with one value is no dimension here, only a coordinate
    outputs: list[str]
    axes: list[str]  # the longest first, and the user's choice before all
    x: str | None  # the user's choice: an axis, or a key that the cases set
    records: Records
    chosen_records: list[str]
    theory: Theory
    named: list[str]  # the outputs, records and states that the user chose; empty for all
    omitted: list[str]  # phrases for the outputs that tell nothing
    searches: Searches | None = None
    unphysical: bool = False  # whether to draw the states of impossible variance
    other: "View | None" = None  # a second result, to compare with

    @classmethod
    def of(
        cls,
        subject: Subject,
        outputs: Sequence[str],
        x: str | None,
        at: Mapping[str, Sequence[float]],
        scales: Mapping[str, str],
        records: Records,
        theory: Theory,
        searches: Searches | None = None,
    ) -> "View":
        data = subject.data
        for name, values in at.items():
            if name not in ("trial", "unit"):  # those choose among the records
                data = _select(data, name, values)
        data = data.squeeze()
        if is_masked(data):
            raise Error("every chosen point of the Dataset is masked")
        findings, searched = (searches.findings, searches.over) if searches else ([], [])
        for name, scale in scales.items():
            _require(name, [*data.coords, *_outputs(data), *records.attributes, *findings], "axis or output")
            if searches and name in searches.table.variables:
                searches.table[name].attrs["chosen_scale"] = scale
            records.attributes.get(name, {})["chosen_scale"] = scale
            if name not in data.variables:
                continue
            if scale == "log" and not ((data[name] > 0).all() if name in data.coords else (data[name] > 0).any()):
                raise Error(f"{name} cannot have a log scale, since it is not positive")
            data[name].attrs["chosen_scale"] = scale
        known = dict.fromkeys([*_outputs(data), *records.sizes, *records.states, *findings])
        for name in outputs:
            if name not in known:
                subject.require_file(f"the Dataset has no output '{name}', only {', '.join(known)}; records and optima")
            _require(name, known, "output")
        if x is not None:
            _require(x, [name for name in data.coords if data[name].ndim], "axis with several values")
        chosen = data[x].dims if x else ()
        axes = [str(dim) for dim in data["status"].dims]
        axes.sort(
            key=lambda dim: (dim not in chosen, dim not in searched, -data.sizes[dim], not labels.is_log(data[dim]))
        )
        axes.sort(key=lambda dim: not labels.is_numeric(data[dim]))  # names cannot run along the bottom
        numbers, stored = (
            [name for name in outputs or names if name in names] for names in (_outputs(data), list(records.sizes))
        )
        omitted: list[str] = []
        if not outputs:
            biases = {bias.name_of(data, name) for name in numbers}  # each is drawn with its output
            numbers, omitted = telling.sift(data, [name for name in numbers if name not in biases])
        return cls(subject, data, numbers, axes, x, records, stored, theory, list(outputs), omitted, searches)

    def require_outputs(self) -> None:
        if not self.outputs:
            raise Error("this kind of picture shows outputs, and there are only records to draw")

    def describe(self) -> str:
        """The model, and the axes that are held at one value."""
        parts = _parts(self.data) if "deck_resolved" in self.data.attrs else []
        fixed = [labels.equation(value) for value in self.data.coords.values() if value.ndim == 0]
        return wording.joined(", ".join(parts + fixed), warned.partial_summary(self.data), warned.summary(self.data))

    def most_slices(self, rows: int) -> int:
        """For each of so many outputs or records. Those that the user named need not share one page."""
        return MOST_SLICES[0 if self.named else min(max(rows, 1), len(MOST_SLICES)) - 1]

    def slices(self, axes: Sequence[str], rows: int = 1) -> tuple[list[tuple[str, xr.Dataset]], str]:
        """The titles and data of the panels along some axes, and a note if some had to be left out."""
        places = {axis: unmasked(self.data, axis) for axis in axes}
        counts = {axis: len(each) for axis, each in places.items()}
        is_left = datasets.is_left_along(self.data, axes)
        every = [tuple(each) for each in np.argwhere(is_left.transpose(*axes).to_numpy())]
        most = self.most_slices(rows)
        if len(every) == math.prod(counts.values()):
            while math.prod(counts.values()) > most:
                counts[max(counts, key=counts.__getitem__)] -= 1
            kept = ([each[i] for i in spread(counts[axis], len(each))] for axis, each in places.items())
            chosen = list(itertools.product(*kept))
        else:  # a mask leaves no grid to thin out
            chosen = [every[i] for i in spread(most, len(every))]
        slices = []
        for indices in chosen:
            where = dict(zip(axes, indices, strict=True))
            title = ", ".join(labels.place(self.data, axis, index) for axis, index in where.items())
            slices.append((title, self.data.isel(where)))
        return slices, wording.some_of(len(slices), len(every), "slices")


def is_masked(data: xr.Dataset) -> bool:
    return bool((data["status"] == MASKED).all())


def unmasked(data: xr.Dataset, axis: str) -> list[int]:
    """The indices along an axis at which the user has left some point."""
    return [int(i) for i in np.flatnonzero(datasets.is_left_along(data, [axis]))]


def spread(count: int, size: int) -> list[int]:
    """At most `count` of `size` indices, evenly spaced."""
    return [int(i) for i in np.linspace(0, size - 1, min(count, size)).round()]


def _parts(data: xr.Dataset) -> list[str]:
    """The types of the model, the network and the stimulus."""
    deck = settings(data)
    parts = {part: deck.get(part) or {} for part in ("model", "network", "stimulus")}
    types = {part: str(keys["type"]) for part, keys in parts.items() if "type" in keys}
    varied = _varied_keys(data, deck)
    if types.get("network") == "global" and parts["network"].get("N") == 1 and "network.N" not in varied:
        types["network"] = "one unit"
    # A deck without a stimulus is resolved to a constant one of height 0.
    if types.get("stimulus") == "constant" and not (
        parts["stimulus"].get("amplitude") or "stimulus.amplitude" in varied
    ):
        del types["stimulus"]
    return list(types.values())


def _varied_keys(data: xr.Dataset, deck: dict[str, Any]) -> set[str | None]:
    continuation = deck.get("continuation") or {}
    continued = {each.get("parameter") for each in (continuation, continuation.get("second") or {})}
    return continued | {each.attrs.get("key") for each in data.coords.values()}


def _outputs(data: xr.Dataset) -> list[str]:
    errors = {f"{name}_se" for name in data}
    names = labels.in_table_order(data, data.data_vars)
    return [name for name in names if name not in errors and data[name].dtype != object and not doubts.is_flag(name)]


def _require(name: str, names: Iterable[object], what: str) -> None:
    choices = [str(each) for each in names]
    if name not in choices:
        raise Error(f"the result has no {what} '{name}'; it has {', '.join(choices) or 'none'}")


def _select(data: xr.Dataset, name: str, values: Sequence[float]) -> xr.Dataset:
    _require(name, data.coords, "axis")
    if not labels.is_numeric(data[name]):
        raise Error(f"{name} is no axis of numbers: choose its values with Dataset.sel")
    stored = data[name].to_numpy().ravel()
    keep = np.zeros(stored.size, dtype=bool)
    for value in values:
        nearest = stored[np.argmin(np.abs(stored - value))]
        # Loose enough for three typed digits of a value on a log axis. The picture states the true value.
        if not math.isclose(nearest, value, rel_tol=5e-3):
            raise Error(f"the result has no {name} = {value:g}; the nearest is {nearest:g}")
        keep |= stored == nearest
    return data.isel({data[name].dims[0]: keep}) if data[name].ndim else data
