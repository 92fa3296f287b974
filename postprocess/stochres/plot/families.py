"""Where each point is a whole curve: a colour for each value of the first axis, and panels for the other axes."""

import xarray as xr

from . import labels, wording
from .page import COLOURS
from .view import View, spread, unmasked


def panels(view: View, rows: int = 1) -> tuple[list[tuple[str, xr.Dataset]], str]:
    """The titles and data of the panels, and a note if points had to be left out."""
    slices, note = view.slices(view.axes[1:], rows)
    count = len(unmasked(view.data, view.axes[0])) if view.axes else 1
    if len(view.axes) > 1:
        slices = [("\n".join([title, *_failures(view, data)]), data) for title, data in slices]
    return slices, wording.joined(wording.some_of(len(COLOURS), count, "curves"), note)


def members(view: View, data: xr.Dataset) -> list[tuple[str, str, xr.Dataset]]:
    """The colour, the name and the point of each curve in a panel.

    Slices share one legend, so their titles tell the status of a point. Without slices, its name does.
    """
    if not view.axes:
        return [(COLOURS[0], with_status("", data), data)]
    axis = view.axes[0]
    every, own = unmasked(view.data, axis), unmasked(data, axis)
    # Chosen from the whole view, so that a colour means the same value in every panel.
    coloured = zip(COLOURS, (every[i] for i in spread(len(COLOURS), len(every))), strict=False)
    chosen = [(colour, i) for colour, i in coloured if i in own] or [("0.3", own[0])]
    points = [(colour, labels.place(data, axis, i), data.isel({axis: i})) for colour, i in chosen]
    if len(view.axes) > 1:
        return points
    return [(colour, with_status(place, point), point) for colour, place, point in points]


def with_status(name: str, point: xr.Dataset) -> str:
    status = point["status"].item().replace("_", " ")
    return name if status == "ok" else f"{name} ({status})".lstrip()


def _failures(view: View, data: xr.Dataset) -> list[str]:
    """Such as "D = 0.1; 0.2 (warning)", for each status but ok."""
    curves = members(view, data)
    lines = []
    for status in sorted({point["status"].item() for _, _, point in curves} - {"ok"}):
        names, points = zip(*((name, point) for _, name, point in curves if point["status"] == status), strict=True)
        values = [names[0], *(name if "," in name else name.partition(" = ")[2] for name in names[1:])]
        lines.append(with_status("every curve" if len(names) == len(curves) else "; ".join(values), points[0]))
    return lines
