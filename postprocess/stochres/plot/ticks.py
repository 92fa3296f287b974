"""Ticks whose labels never collide. They are chosen at each drawing, when the length of the axis is known."""

import copy
import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, cast

import numpy as np
from matplotlib.axis import Axis, XAxis
from matplotlib.ticker import Formatter, LogLocator, MaxNLocator, NullFormatter, ScalarFormatter
from numpy.typing import NDArray

from . import lettering

Ticks = NDArray[Any]

MOST_LOG_TICKS = 8
GAP = 0.6  # between two labels, in heights of their font
_STEPS = [1, 2, 5, 10]


def set_on(axis: Axis, *, integer: bool = False, most: int | None = None) -> None:
    """All is set on the axis itself, so it holds whatever the rcParams are when the figure is drawn."""
    if axis.get_scale() == "log":
        axis.set_major_locator(_Log())
        axis.set_major_formatter(_PlainLog())
        axis.set_minor_formatter(NullFormatter())
        return
    steps = _STEPS if integer else [1, 2, 2.5, 5, 10]
    axis.set_major_locator(_Linear(most or "auto", integer=integer, steps=steps))
    formatter = ScalarFormatter(useOffset=False, useMathText=False)
    formatter.set_powerlimits((-4, 6))
    axis.set_major_formatter(formatter)


class _Linear(MaxNLocator):
    def __call__(self) -> Any:
        axis, usual = cast(Axis, self.axis), np.asarray(super().__call__())
        if _visible(axis, usual).size < 2:  # as for a single unit
            return usual
        multiples = np.round(usual / (usual[1] - usual[0]))
        return _first_that_fits(axis, (usual[multiples % stride == 0] for stride in (1, 2, 4, 5)))


class _Log(LogLocator):
    def __call__(self) -> Any:
        axis = cast(Axis, self.axis)
        low, high = sorted(axis.get_view_interval())
        if not 0 < low < high < math.inf:
            return np.empty(0)
        choices = [_visible(axis, each) for each in _log_choices(low, high)]
        choices = [each for each in choices if each.size <= MOST_LOG_TICKS]
        # Two labels are the least that tells a scale, and no reason to prefer round numbers to more labels.
        return _first_that_fits(axis, sorted(choices, key=lambda each: each.size < 3))


class _PlainLog(Formatter):
    """0.01 as a deck has it. Matplotlib's powers of ten need mathtext, which is off."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return f"{x:g}" if math.isclose(float(f"{x:g}"), x, rel_tol=1e-12) else f"{x:.12g}"


def _log_choices(low: float, high: float) -> Iterator[Ticks]:
    """The best comes first."""
    powers = np.arange(math.floor(math.log10(low)), min(math.ceil(math.log10(high)), 308) + 1)
    if high > 4 * low:
        for factors in ([1, 2, 5], [1, 3]) if high < 300 * low else ():
            yield np.outer(10.0**powers, factors).ravel()
        for stride in (1, 2, 3, 4, 5, 10, 20, 50, 100):
            yield 10.0 ** powers[powers % stride == 0]
    if high < 20 * low:
        for bins in (7, 5, 3, 2):
            yield np.asarray(MaxNLocator(bins, steps=_STEPS).tick_values(low, high))


def _first_that_fits(axis: Axis, choices: Iterable[Ticks]) -> Ticks:
    """On an axis too short for any, two round values near its ends."""
    last = np.empty(0)
    for ticks in itertools.chain(choices, _pairs(axis)):
        if _visible(axis, ticks).size >= 2:
            last = ticks
            if _fit(axis, ticks):
                break
    return last


def _pairs(axis: Axis) -> Iterator[Ticks]:
    """Ever nearer to the ends, at the price of more digits."""
    low, high = sorted(axis.get_view_interval())
    if axis.get_scale() == "log" and high > 4 * low:
        for digits in (-1, 0):
            first, last = (10.0 ** (math.floor(math.log10(end)) + (digits < 0) * (end == low)) for end in (low, high))
            ends = (first, last) if digits < 0 else (math.ceil(low / first) * first, math.floor(high / last) * last)
            yield np.unique(ends)
        return
    for bins in (3, 6, 12, 24):
        inside = _visible(axis, np.asarray(MaxNLocator(bins, steps=_STEPS).tick_values(low, high)))
        yield np.unique([*inside[:1], *inside[-1:]])


def _visible(axis: Axis, ticks: Ticks) -> Ticks:
    ticks = ticks[ticks > 0] if axis.get_scale() == "log" else ticks
    shares = _shares(axis, ticks)
    return np.asarray(ticks[(shares > -1e-10) & (shares < 1 + 1e-10)])


def _shares(axis: Axis, ticks: Ticks) -> Ticks:
    """From 0 at one end of the axis to 1 at the other."""
    first, last, *places = axis.get_transform().transform(np.append(axis.get_view_interval(), ticks))
    return np.asarray((np.array(places) - first) / ((last - first) or 1))


def _fit(axis: Axis, ticks: Ticks) -> bool:
    is_across = isinstance(axis, XAxis)
    font = axis.majorTicks[0].label1.get_fontproperties()
    height = font.get_size_in_points()
    shown = _visible(axis, ticks)
    extents: Sequence[float] = [height] * shown.size
    if is_across:
        # A formatter remembers the ticks that it saw last.
        texts = dict(zip(ticks, copy.copy(axis.get_major_formatter()).format_ticks(list(ticks)), strict=True))
        extents = [lettering.width(texts[tick], font) for tick in shown]
    # Panels that share an axis share its ticks, so these must fit the smallest.
    sharing = axis.axes.get_shared_x_axes() if is_across else axis.axes.get_shared_y_axes()
    length = min(lettering.size(each)[0 if is_across else 1] for each in sharing.get_siblings(axis.axes))
    distances = length * np.abs(np.diff(_shares(axis, shown)))
    return bool(np.all(distances >= np.add(extents[:-1], extents[1:]) / 2 + GAP * height))
