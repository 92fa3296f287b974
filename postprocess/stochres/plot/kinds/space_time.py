"""A variable of all units as colour, over time and the unit's number."""

from collections.abc import Callable, Sequence
from functools import partial

from matplotlib.axes import Axes
from matplotlib.colors import Normalize

from ...errors import Error
from .. import labels, reading, trials, wording
from ..page import COLOURS, Page, Panel
from ..records import Records
from ..view import View, spread
from . import snapshots


def suits(view: View) -> bool:
    """Where lines could not tell the units apart, and they do not fill a plane."""
    are_many = any(view.records.sizes[name]["unit"] > len(COLOURS) for name in trials.variables(view))
    return are_many and not view.records.units and not snapshots.suits(view)


def page(view: View) -> Page:
    if not trials.variables(view):
        raise Error("'space-time' needs a record of variables")
    names = trials.variables(view)
    shown, note = trials.shown(view, len(names))
    rows, remarks = [], set()
    for name in names:
        row, remark = drawings(view.records, name, shown, [None] * len(shown))
        rows.append([Panel(draw, trial.title) for draw, trial in zip(row, shown, strict=True)])
        remarks.add(remark)
    return Page(rows, wording.joined(note, *remarks), trials.PANEL_INCHES, stacks=True, names=names)


def drawings(
    records: Records, name: str, shown: list[trials.Trial], orders: Sequence[reading.Array | None]
) -> tuple[list[Callable[[Axes], None]], str]:
    """One for each trial, with its units in that order, and a note if pixels are means."""
    images = [
        reading.image(records, name, trial.point, trial.number, order)
        for trial, order in zip(shown, orders, strict=True)
    ]
    draw = partial(_draw, records, name, trials.colour_range(records, name, [image.values for image in images]))
    note = "each pixel is a mean" * any(image.is_averaged for image in images)
    return [partial(draw, *each) for each in zip(images, shown, strict=True)], note


def _draw(records: Records, name: str, norm: Normalize, image: reading.Image, trial: trials.Trial, panel: Axes) -> None:
    colours = panel.imshow(image.values, norm=norm, extent=image.extent, origin="lower", aspect="auto")
    panel.set_facecolor("0.85")  # shows after a divergence
    trials.label_time(panel, records, trial.time)
    trials.label_rows(panel, "unit")
    if records.unit_names:
        places = spread(6, len(records.unit_names))
        panel.set_yticks(places, [records.unit_name(place) for place in places])
    bar = panel.figure.colorbar(colours, ax=panel, pad=0.02, aspect=12).ax
    labels.label_axis(bar.yaxis, records.quantity(name))
