"""What the pictures of moments in time share: a curve for each point, or one result drawn over another."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from ..deck import flat, parameter, settings, unit_count
from ..errors import Error
from . import families, reading
from .marks import MASKED
from .page import COLOURS, Page, Panel
from .reading import Array
from .records import Records
from .view import View
from .wording import option

SECTIONS = ("model", "network", "stimulus", "noises")  # two results must agree in these, but for initial values
_OPTIONAL = ("stimulus.", "noises.", "network.delay", "network.couplings")  # keys that only one of them may have


@dataclass(frozen=True)
class Source:
    """The records of one point, and how to draw them."""

    records: Records
    point: xr.Dataset
    style: dict[str, Any]

    def read(self, name: str, *within: int) -> tuple[Array, Array]:
        return reading.course(self.records, name, self.point, *within)


Draw = Callable[[list[Source], Axes], None]


def page(view: View, rows: Sequence[Draw], panel_inches: tuple[float, float], names: Sequence[str] = ()) -> Page:
    if view.other:
        slices, note = view.slices(view.axes, len(rows))
        panels = [(title, _compared(view, view.other, point)) for title, point in slices]
    else:
        slices, note = families.panels(view, len(rows))
        panels = [(title, _family(view, data)) for title, data in slices]
    return Page(
        [[Panel(partial(draw, sources), title) for title, sources in panels] for draw in rows],
        note,
        panel_inches,
        names=names,
    )


def has_network(view: View) -> bool:
    return bool((unit_count(view.data) != 1).any())


def further(view: View, moments: Sequence[str], shown: Sequence[str]) -> list[str]:
    """The other moments that are worth asking for. For one unit rho repeats gamma, and S is undefined."""
    idle = ("eigen",) if has_network(view) else ("eigen", "rho", "S")
    return [name for name in moments if name not in shown and not name.startswith(idle)]


def _family(view: View, data: xr.Dataset) -> list[Source]:
    members = families.members(view, data)
    return [Source(view.records, point, {"color": colour, "label": name}) for colour, name, point in members]


def _compared(view: View, other: View, point: xr.Dataset) -> list[Source]:
    names = [_method(view), _method(other)]
    if names[0] == names[1]:
        names = [view.subject.name, other.subject.name]
    twin = _twin(point, other)
    below = {"color": COLOURS[1], "linestyle": "--", "linewidth": 1, "label": families.with_status(names[1], twin)}
    above = {"color": COLOURS[0], "label": families.with_status(names[0], point)}
    return [Source(view.records, point, above), Source(other.records, twin, below)]


def _method(view: View) -> str:
    return "moment equations" if view.data.attrs["study"] == "moments" else "direct simulation"


def _twin(point: xr.Dataset, other: View) -> xr.Dataset:
    """The point of the other result that has the same equations."""
    path = other.subject.name
    decks = [settings(data) for data in (point, other.data)]
    ours, theirs = (
        {key: value for part in SECTIONS for key, value in flat(deck.get(part) or {}, part).items()} for deck in decks
    )
    ours |= {key: None for key in theirs if key.startswith(_OPTIONAL) and key not in ours}
    if any(deck.get("record", {}).get("units", "all") != "all" for deck in decks):
        raise Error(f"{option('over')} compares the moments of all units, and record.units chooses some")
    swept = [
        {each.attrs["key"] for each in data.coords.values() if "key" in each.attrs} for data in (point, other.data)
    ]
    ours |= {key: None for key in swept[0] if key in swept[1] or (key.startswith(SECTIONS) and ".initial." not in key)}
    ours.pop("model.initial", None)
    matches = other.data["status"] != MASKED
    for key, value in ours.items():
        if key in swept[0] or (isinstance(value, int | float) and not isinstance(value, bool)):
            number = float(parameter(point, key))
            matches = matches & (abs(parameter(other.data, key) - number) <= 1e-9 * abs(number))
            if not matches.any():
                raise Error(f"{path} has no point to compare with: it lacks {key} = {number:g}")
        elif theirs.get(key) != value:
            raise Error(f"{path} has no point to compare with: it lacks {key} = {value}")
    if matches.sum() > 1:
        raise Error(f"{path} has {int(matches.sum())} points to compare with one: give both results the same axes")
    return other.data.isel(dict(zip(matches.dims, np.argwhere(matches.to_numpy())[0], strict=True)))
