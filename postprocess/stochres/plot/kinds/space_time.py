"""A variable of all units as colour, over time and the unit's number."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize

from ...errors import Error
from .. import labels, reading, trials
from ..page import COLOURS, Page, Panel
from ..records import Records
from ..view import View, spread


def suits(view: View) -> bool:
    """Where lines could not tell the units apart."""
    return not view.records.units and any(view.records.sizes[name]["unit"] > len(COLOURS) for name in _variables(view))


def page(view: View) -> Page:
    if not _variables(view):
        raise Error("'space-time' needs a record of variables")
    shown, note = trials.shown(view)
    rows, is_averaged = [], False
    for name in _variables(view):
        images = [reading.image(view.records, name, trial.point, trial.number) for trial in shown]
        is_averaged |= any(image.is_averaged for image in images)
        draw = partial(_draw, view.records, name, _norm(images, labels.is_log(view.records.quantity(name))))
        rows.append([Panel(partial(draw, image, each), each.title) for image, each in zip(images, shown, strict=True)])
    note = "; ".join(filter(None, [note, "each pixel is a mean" * is_averaged]))
    return Page(rows, note, trials.PANEL_INCHES, stacks=True)


def _variables(view: View) -> list[str]:
    return [name for name in view.chosen_records if "unit" in view.records.sizes[name]]


def _norm(images: list[reading.Image], log: bool) -> Normalize:
    """One range of colours for all the panels of a variable."""
    values = np.concatenate([image.values.ravel() for image in images])
    norm = LogNorm() if log else Normalize()
    norm.autoscale_None(values[np.isfinite(values) & ((values > 0) | (not log))])
    return norm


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
    bar.set_ylabel(bar.get_ylabel().replace(": ", ":\n", 1))  # the panel is low
