"""What the pictures of a bifurcation diagram share: its parameter, and its branches as lines and marks."""

from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from ..deck import settings
from ..errors import Error
from . import families, labels, reading
from .page import Page, Panel
from .reading import Array, Rows
from .view import View

UNPHYSICAL = {"linewidth": 3.5, "alpha": 0.3}
FAILED: dict[str, Any] = {"marker": "s", "markersize": 7, "markerfacecolor": "none", "color": "crimson"}
SPECIAL = {"hopf": ("o", "Hopf point"), "fold": ("D", "fold"), "branch": ("^", "branch point")}


def require(view: View, kind: str) -> None:
    if not view.records.states:
        raise Error(f"'{kind}' needs a result of study: bifurcation")


def parameter(view: View) -> xr.DataArray:
    """The two ends of the continued key."""
    continuation = settings(view.data)["continuation"]
    attributes = {"units": view.data["first_crossing"].attrs.get("units", "")}
    ends = np.sort(np.array([continuation["from"], continuation["to"]], dtype=float))
    return xr.DataArray(ends, name=continuation["parameter"], attrs=attributes)


def page(view: View, names: list[str]) -> Page:
    """A row for each of these columns of /branches."""
    slices, note = families.panels(view)
    rows = [[Panel(partial(_draw, view, name, data), title, shares_y=name) for title, data in slices] for name in names]
    return Page(rows, note, panel_inches=(5.2, 3.5))


def _draw(view: View, name: str, data: xr.Dataset, panel: Axes) -> None:
    ends = parameter(view)
    labels.label_x(panel, ends)
    labels.label_y(panel, view.records.quantity(name))
    panel.set_xlim(*ends.to_numpy())
    panel.grid(visible=True)
    if name.endswith("_real"):
        panel.axhline(0, color="0.5", linewidth=0.8)
    shown: set[str] = set()
    physical = []
    colours, names, points = zip(*families.members(view, data), strict=True)
    lists = reading.listed(view.records, "branches", points, ["branch", "value", "kind", "stable", "physical", name])
    for colour, label, rows in zip(colours, names, lists, strict=True):
        panel.plot([], [], color=colour, label=label)
        shown |= _lines(panel, rows, name, colour, view.unphysical) | _marks(panel, rows, name, colour, view.unphysical)
        physical.append(rows[name][rows["physical"] == 1])
    _explain(panel, shown)
    if not np.isfinite(np.concatenate(physical)).any() and not view.unphysical:
        panel.text(0.5, 0.5, "undefined throughout", transform=panel.transAxes, ha="center", color="0.4")
    if view.unphysical and panel.get_yscale() == "linear":
        _keep_near(panel, np.concatenate(physical))


def _lines(panel: Axes, rows: Rows, name: str, colour: str, unphysical: bool) -> set[str]:
    """A line between two rows has a property where both rows have it."""
    joined = np.diff(rows["branch"]) == 0
    stable, physical = (rows[flag][:-1] & rows[flag][1:] == 1 for flag in ("stable", "physical"))
    styles = np.where(joined & (physical | unphysical), stable + 2 * physical, -1)
    starts = np.flatnonzero(np.diff(styles, prepend=-2, append=-2))
    shown = set()
    for first, last in pairwise(starts):
        if styles[first] < 0:
            continue
        part = slice(first, last + 1)
        style: dict[str, Any] = {} if physical[first] else UNPHYSICAL
        panel.plot(rows["value"][part], rows[name][part], "-" if stable[first] else "--", color=colour, **style)
        shown |= {"stable" if stable[first] else "unstable", "physical" if physical[first] else "unphysical"}
    return shown


def _marks(panel: Axes, rows: Rows, name: str, colour: str, unphysical: bool) -> set[str]:
    shown = set()
    for i in np.flatnonzero((rows["kind"] != "regular") & ((rows["physical"] == 1) | unphysical)):
        kind = str(rows["kind"][i])
        face = colour if rows["physical"][i] else "white"
        style = (
            FAILED
            if kind == "failed"
            else {"marker": SPECIAL[kind][0], "markersize": 5, "color": colour, "markerfacecolor": face}
        )
        panel.plot(rows["value"][i], rows[name][i], linestyle="none", zorder=3, **style)
        shown.add(kind)
    return shown


def _explain(panel: Axes, shown: set[str]) -> None:
    """Entries for the legend."""
    styles: dict[str, dict[str, Any]] = {
        "stable": {"label": "stable"},
        "unstable": {"label": "unstable", "linestyle": "--"},
        "unphysical": {"label": "unphysical", **UNPHYSICAL},
        **{kind: {"label": label, "marker": marker, "linestyle": "none"} for kind, (marker, label) in SPECIAL.items()},
        "failed": {"label": "branch lost", "linestyle": "none", **FAILED},
    }
    for key, style in styles.items():
        if key in shown:
            style.setdefault("color", "0.3")
            panel.plot([], [], **style)


def _keep_near(panel: Axes, physical: Array) -> None:
    """An unphysical branch that runs off to infinity leaves the panel, and does not squeeze the others."""
    physical = physical[np.isfinite(physical)]
    if not physical.size or not (reach := 3 * np.ptp(physical)):
        return
    low, high = panel.dataLim.intervaly
    panel.dataLim.intervaly = max(low, physical.min() - reach), min(high, physical.max() + reach)
