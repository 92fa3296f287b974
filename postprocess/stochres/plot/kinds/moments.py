"""The moments of the ensemble in time: a row for each. A simulation has a band of one standard error."""

from dataclasses import replace
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from ...errors import Error
from .. import courses, labels, profiles
from ..courses import Source
from ..page import Page
from ..records import Records
from ..view import View


def suits(view: View) -> bool:
    return bool(_names(view))


def page(view: View) -> Page:
    if not suits(view):
        raise Error("'moments' shows the records mu1_t, gamma11_t and so on, which record: {moments: true} keeps")
    names = _names(view)
    usual = courses.page(view, [partial(_draw, view.records, name) for name in names], (4.6, 2.6), names)
    return replace(usual, further=courses.further(view, _in_time(view), names))


def _in_time(view: View) -> list[str]:
    return [name for name, dimension in profiles.along(view).items() if dimension == "time"]


def _names(view: View) -> list[str]:
    """Unless the user chooses: the means, and what is known of the first variable."""
    names = _in_time(view)
    if view.named or not names:
        return names
    means = sorted((name for name in names if name.startswith("mu")), key=lambda name: (len(name), name))
    of_first = [
        min(name for name in names if name.startswith((f"{matrix}11_t", f"{matrix}1_1_")))
        for matrix in ("gamma", "rho")
    ]
    return means + ([*of_first, "S_t"] if courses.has_network(view) else of_first[:1])


def _draw(records: Records, name: str, sources: list[Source], panel: Axes) -> None:
    labels.label_x(panel, records.quantity("time"))
    labels.label_y(panel, records.quantity(name))
    panel.grid(visible=True)
    panel.margins(x=0)
    log = panel.get_yscale() == "log"
    is_drawn = False
    for source in sources:
        time, values = source.read(name)
        values = np.where(values > 0, values, np.nan) if log else values
        panel.plot(time, values, **source.style)
        panel.update_datalim([(each, 1) for each in (*time[:1], *time[-1:])], updatey=False)  # also where undefined
        is_drawn |= bool(np.isfinite(values).any())
        if source.point.attrs["study"] != "moments":
            _, error = source.read(f"{name}_se")
            low = np.maximum(values - error, values / 10) if log else values - error
            panel.fill_between(time, low, values + error, color=source.style["color"], alpha=0.25, linewidth=0)
    if not is_drawn:
        panel.set_yscale("linear")
        panel.text(0.5, 0.5, "undefined throughout", transform=panel.transAxes, ha="center", color="0.4")
