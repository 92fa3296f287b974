"""What the pictures of a bifurcation diagram share: its parameters, and its states and orbits as lines and marks."""

from functools import partial

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from ..deck import settings
from ..errors import Error
from . import families, labels, lines, reading
from .page import COLOURS, Page, Panel
from .reading import Array, Rows
from .view import View

_COLUMNS = ["branch", "value", "kind", "stable", "physical"]


def require(view: View, kind: str) -> None:
    if not view.records.states:
        raise Error(f"'{kind}' needs a result of study: bifurcation")


def parameter(view: View, column: str = "value") -> xr.DataArray:
    """The two ends of the continued key, or of the `second` one, named as an axis would be."""
    section = settings(view.data)["continuation"]
    section = section["second"] if column == "second" else section
    key = section["parameter"]
    attributes = view.records.continued[column] | {"key": key, "chosen_scale": section.get("scale", "linear")}
    ends = np.sort(np.array([section["from"], section["to"]], dtype=float))
    return xr.DataArray(ends, name=key.rpartition(".")[2], attrs=attributes)


def page(view: View, names: list[str]) -> Page:
    """A row for each of these columns of /branches, or for the period."""
    slices, note = families.panels(view, len(names))
    rows = [[Panel(partial(_draw, view, name, data), title, shares_y=name) for title, data in slices] for name in names]
    return Page(rows, note, panel_inches=(5.2, 3.5), names=names)


def _draw(view: View, name: str, data: xr.Dataset, panel: Axes) -> None:
    ends = parameter(view)
    labels.label_x(panel, ends)
    labels.label_y(panel, view.records.quantity(name))
    panel.set_xlim(*ends.to_numpy())
    panel.grid(visible=True)
    if name.endswith("_real"):
        panel.axhline(0, color="0.5", linewidth=0.8)
    colours, names, points = zip(*families.members(view, data), strict=True)
    orbit_colours = colours if len(colours) > 1 else [COLOURS[1]]
    for colour, label in zip(colours, names, strict=True):
        panel.plot([], [], color=colour, label=label)
    drawing = _Drawing(panel, view.unphysical, _is_angle(view, name))
    if name != "period":
        lists = reading.listed(view.records, "branches", points, [*_COLUMNS, name])
        for colour, rows in zip(colours, lists, strict=True):
            drawing.add(rows, [name], colour, "")
    if columns := [each for each in (name, f"{name}_min", f"{name}_max") if each in view.records.orbits]:
        lists = reading.listed(view.records, "orbits", points, [*_COLUMNS, *columns])
        for colour, rows in zip(orbit_colours, lists, strict=True):
            drawing.add(rows, columns, colour, " orbit")
    drawing.finish(orbit_colours[0] if len(colours) == 1 else "0.3")
    if name == "period" and "chosen_scale" not in view.records.attributes[name] and drawing.spans_decades():
        panel.set_yscale("log")
        labels.label_axis(panel.yaxis, view.records.quantity(name))


def _is_angle(view: View, name: str) -> bool:
    variables = (settings(view.data)["model"].get("variables") or {}).values()
    return any(name == f"mu{i}" and "period" in variable for i, variable in enumerate(variables, 1))


class _Drawing:
    def __init__(self, panel: Axes, unphysical: bool, is_angle: bool) -> None:
        self.panel, self.unphysical, self.is_angle = panel, unphysical, is_angle
        self.shown: set[str] = set()
        self.physical: Array = np.empty(0)

    def add(self, rows: Rows, names: list[str], colour: str, sort: str) -> None:
        """Two names are the envelope of an orbit, which is shaded where it is stable."""
        x, ys = rows["value"], [rows[name] for name in names]
        wraps = self.is_angle and x.size > 1 and np.abs(np.diff(ys[0])) > np.ptp(ys[0]) / 2
        for part, stable, physical in lines.branch_stretches(rows, self.unphysical, wraps):
            style = ({"linewidth": 0.9} if sort else {}) if physical else lines.UNPHYSICAL
            for y in ys:
                self.panel.plot(x[part], y[part], "-" if stable else "--", color=colour, **style)
            if len(ys) == 2 and stable and physical:
                self.panel.fill_between(x[part], ys[0][part], ys[1][part], color=colour, alpha=0.1, linewidth=0)
            self.shown |= {("stable" if stable else "unstable") + sort, "physical" if physical else "unphysical"}
        for i in np.flatnonzero((rows["kind"] != "regular") & ((rows["physical"] == 1) | self.unphysical)):
            kind = str(rows["kind"][i])
            if kind == "hopf" and len(ys) == 2:
                continue  # the states have it
            for y in ys:
                lines.mark(self.panel, kind, x[i], y[i], colour, bool(rows["physical"][i]))
            self.shown.add(kind)
        values = np.concatenate([self.physical, *(y[rows["physical"] == 1] for y in ys)])
        self.physical = values[np.isfinite(values)]

    def spans_decades(self) -> bool:
        return bool(self.physical.size and self.physical.max() > 30 * self.physical.min())

    def finish(self, orbit_colour: str) -> None:
        orbit: lines.Style = {"color": orbit_colour, "linewidth": 0.9}
        styles: dict[str, lines.Style] = {
            "stable": {"label": "stable"},
            "unstable": {"label": "unstable", "linestyle": "--"},
            "stable orbit": {"label": "stable orbit", **orbit},
            "unstable orbit": {"label": "unstable orbit", "linestyle": "--", **orbit},
            "unphysical": {"label": "unphysical", **lines.UNPHYSICAL},
        }
        lines.explain(self.panel, self.shown, styles)
        if not self.physical.size and not self.unphysical:
            self.panel.text(0.5, 0.5, "undefined throughout", transform=self.panel.transAxes, ha="center", color="0.4")
        if self.unphysical and self.panel.get_yscale() == "linear":
            self._keep_near()

    def _keep_near(self) -> None:
        """An unphysical branch that runs off to infinity leaves the panel, and does not squeeze the others."""
        if not self.physical.size or not (reach := 3 * np.ptp(self.physical)):
            return
        low, high = self.panel.dataLim.intervaly
        self.panel.dataLim.intervaly = max(low, self.physical.min() - reach), min(high, self.physical.max() + reach)
