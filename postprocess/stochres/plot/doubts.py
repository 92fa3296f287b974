"""Finds and marks the values that look more precise than they are: those without an error, or from few trials."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import xarray as xr
from matplotlib import patheffects
from matplotlib.axes import Axes
from numpy.typing import NDArray

from ..deck import parameter, settings
from ..errors import Error
from . import datasets, marks

NO_ERROR, FEW_TRIALS = "no error bar", "from few trials"
ENOUGH_TRIALS = 5  # with fewer, a standard error is itself uncertain by over a third
MARK_SIZE = 11.0

_MARKERS: dict[str, Any] = {NO_ERROR: "2", FEW_TRIALS: (6, 2, 0)}  # spokes, since hollow marks are a search's
_PREFIX = "few trials of "
_NOISE_KEYS = {"fhn-hasegawa": ("alpha", "beta")}  # the other built-in models have D
_FIXED_GRAPHS = ("global", "ring", "chain", "lattice", "edges")


def flags(counts: Mapping[str, xr.DataArray], trials: xr.DataArray) -> dict[str, xr.DataArray]:
    """Variables that tell `of` where an output comes from few trials. As variables they follow every selection.

    A study that has few trials throughout is not marked, since no point then stands out.
    """
    enough = min(ENOUGH_TRIALS, trials.to_numpy().max(initial=0))
    return {_PREFIX + name: (count < enough) | (2 * count < trials) for name, count in counts.items()}


def is_flag(name: str) -> bool:
    return name.startswith(_PREFIX)


def of(data: xr.Dataset, output: str) -> NDArray[Any]:
    """The doubt about each value, or "". An output that never has an error, such as a deterministic one, has none."""
    values = data[output]
    is_shown = values.notnull() & ~data["status"].isin(marks.UNSOUND)
    lacks_error = is_shown & (~(data[f"{output}_se"] > 0) if f"{output}_se" in data else False)
    if lacks_error.any():  # reading the deck takes time
        lacks_error = lacks_error & ~_is_noise_free(data)
    are_few = is_shown & data.get(_PREFIX + output, False)
    lacking, few = (each.transpose(*values.dims).to_numpy() for each in (lacks_error, are_few))
    return np.where(lacking, NO_ERROR, np.where(few, FEW_TRIALS, ""))


def mark(panel: Axes, doubts: NDArray[Any], x: NDArray[Any], y: NDArray[Any], size: float = MARK_SIZE) -> None:
    for doubt, marker in _MARKERS.items():
        if (where := doubts == doubt).any():
            style: dict[str, Any] = {"marker": marker, "color": "black", "linestyle": "none", "zorder": 3.5}
            scale = size / MARK_SIZE
            halo = [patheffects.withStroke(linewidth=0.6 + 1.2 * scale, foreground="white")]  # for dark maps
            panel.plot(x[where], y[where], ms=size, mew=0.3 + 0.7 * scale, path_effects=halo, gid=doubt, **style)
            panel.plot([], [], ms=MARK_SIZE, label=doubt, **style)


def _is_noise_free(data: xr.Dataset) -> xr.DataArray:
    """Where all trials of a simulation are the same by its deck, so that there is no error to miss."""
    deck = settings(data) if datasets.knows_its_keys(data) else {}
    model, graph = deck.get("model") or {}, (deck.get("network") or {}).get("type")
    if deck.get("noises") or graph not in _FIXED_GRAPHS or any(_draws(model)):
        return xr.DataArray(False)
    keys = {each.attrs.get("key") for each in data.coords.values()}
    is_free = xr.DataArray("area" not in model and "model.area" not in keys)
    for name in _NOISE_KEYS.get(model.get("type", ""), ("D",)):
        if name in model or f"model.{name}" in keys:
            try:
                is_free = is_free & (parameter(data, f"model.{name}") == 0)
            except Error:  # it differs between the units
                return xr.DataArray(False)
    return is_free if set(is_free.dims) <= set(data["status"].dims) else xr.DataArray(False)


def _draws(section: Mapping[str, Any]) -> Iterator[bool]:
    """Whether each key of a model draws random numbers."""
    for key, value in section.items():
        yield key in ("uniform", "normal") or (key == "noise" and value not in (0, "0", None))
        if isinstance(value, dict):
            yield from _draws(value)
