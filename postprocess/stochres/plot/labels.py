"""The words, numbers and scales on a picture."""

import re
from collections.abc import Collection, Hashable

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.axis import Axis

from . import ticks


def label(quantity: xr.DataArray) -> str:
    """Such as "D: noise intensity" or "isi (ms): mean interval"."""
    name = f"{quantity.name} ({unit(quantity)})" if unit(quantity) else str(quantity.name)
    meaning = quantity.attrs.get("long_name", "").partition(";")[0]  # what follows is advice for the deck
    return f"{name}: {meaning}" if meaning and meaning != quantity.name else name


def equation(value: xr.DataArray) -> str:
    """Such as "w = 0.5" or "area = 6 µm²"."""
    number = value.item()
    return f"{value.name} = {format(number, '.4g') if isinstance(number, float) else number} {unit(value)}".rstrip()


def in_table_order(data: xr.Dataset, names: Collection[Hashable]) -> list[str]:
    """As `stochres table` prints them, which is the deck's order. The file keeps its datasets in another."""
    return [str(name) for name in dict.fromkeys([*data.attrs.get("columns", "").split(), *names]) if name in names]


def varying_keys(data: xr.Dataset, axis: str) -> list[str]:
    """The keys that tell cases apart; none for any other axis."""
    return [] if "key" in data[axis].attrs else _varying_along(data, axis)


def _varying_along(data: xr.Dataset, axis: str) -> list[str]:
    along = [name for name in in_table_order(data, data.coords) if data[name].dims == (axis,) and name != axis]
    return [name for name in along if np.unique(data[name]).size > 1]


def place(data: xr.Dataset, axis: str, index: int, separator: str = ", ") -> str:
    """Names one case, or one value of an axis with what the user selected along it, such as the best D at each w."""
    names = varying_keys(data, axis) or [axis, *_varying_along(data, axis)]
    return separator.join(equation(data[name][index]) for name in names)


def is_numeric(quantity: xr.DataArray) -> bool:
    """The user may have joined results along an axis of names."""
    return quantity.dtype.kind in "iuf"


def is_log(quantity: xr.DataArray) -> bool:
    """As the user or the deck chose. A listed axis such as [1, 10, 100] is log if that spaces it more evenly."""
    if "chosen_scale" in quantity.attrs:
        return bool(quantity.attrs["chosen_scale"] == "log")
    if quantity.attrs.get("scale") == "log":
        return not (quantity <= 0).any()  # the user may have taken the logarithm already
    values = np.unique(quantity)
    if "key" not in quantity.attrs or values.size < 3 or not 0 < 20 * values[0] <= values[-1]:
        return False
    linear, log = (np.diff(each).max() / np.ptp(each) for each in (values, np.log(values)))
    return bool(log < linear)


def label_x(panel: Axes, quantity: xr.DataArray) -> None:
    panel.set_xscale("log" if is_log(quantity) else "linear")
    label_axis(panel.xaxis, quantity)


def label_y(panel: Axes, quantity: xr.DataArray) -> None:
    panel.set_yscale("log" if is_log(quantity) else "linear")
    label_axis(panel.yaxis, quantity)


def label_axis(axis: Axis, quantity: xr.DataArray) -> None:
    axis.set_label_text(label(quantity))
    ticks.set_on(axis, integer=quantity.dtype.kind in "iu")


def unit(quantity: xr.DataArray) -> str:
    unit = str(quantity.attrs.get("units", ""))
    return "" if unit == "1" else re.sub(r"\^2\b", "²", re.sub(r"\bu(?=[AFmsSV]\b)", "µ", unit))
