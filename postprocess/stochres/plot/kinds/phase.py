"""A phase plane: one record in time against another. A dot marks the start."""

from functools import partial

from matplotlib.axes import Axes

from ...deck import settings
from ...errors import Error
from .. import courses, labels, wording
from ..courses import Source
from ..page import Page
from ..view import View

MEANS = ["mu1_t", "mu2_t"]


def suits(view: View) -> bool:
    return not view.named and all(name in view.records.sizes for name in MEANS)


def page(view: View) -> Page:
    sizes = view.records.sizes
    names = [name for name in view.chosen_records if "time" in sizes[name]]
    if not view.named:
        names = MEANS if suits(view) else _variables(view)[:2]
    if len(names) != 2:
        examples = f"{wording.outputs(*MEANS)} or {wording.outputs('u', 'v')}"
        raise Error(f"'phase' needs two records in time, such as {examples}")
    if view.other and any("recorded" in sizes[name] for name in names):
        raise Error(f"{wording.option('over')} compares the moments, such as {wording.outputs(*MEANS)}")
    return courses.page(view, [partial(_draw, view, names)], (4.6, 3.7))


def _variables(view: View) -> list[str]:
    return [name for name in settings(view.data).get("record", {}).get("variables", []) if name in view.records.sizes]


def _draw(view: View, names: list[str], sources: list[Source], panel: Axes) -> None:
    records = view.records
    labels.label_x(panel, records.quantity(names[0]))
    labels.label_y(panel, records.quantity(names[1]))
    panel.grid(visible=True)
    first = [*records.trials[:1], *(records.units or [0])]  # of a record that has trials, or also units
    for source in sources:
        x, y = (source.read(name, *first[: len(records.sizes[name]) - 1])[1] for name in names)
        panel.plot(x, y, **source.style)[0].set_linewidth(0.9)
        panel.plot(x[:1], y[:1], "o", color=source.style["color"], markeredgecolor="black", zorder=3)
