"""Draws a page into axes of the caller, and leaves the rest of their figure alone."""

from collections.abc import Iterable

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..errors import Error
from . import lettering, wording
from .page import STYLE, Page, legend_entries

Borrowed = Axes | Iterable[Axes] | Iterable[Iterable[Axes]]


def fill(ax: Borrowed, page: Page, caution: str) -> Figure:
    """The figure has no heading of ours, so the first title bears what the reader must not miss."""
    given = _checked(ax, page)
    with mpl.rc_context(STYLE):
        shared: dict[str, list[Axes]] = {}
        for axes, panel in zip(given, page.panels, strict=True):
            lines = [wording.joined(caution, page.note) if axes is given[0] else "", panel.title]
            if title := "\n".join(filter(None, lines)):
                axes.set_title(title, parse_math=False)
            panel.draw_on(axes)
            if panel.shares_y:
                shared.setdefault(panel.shares_y, []).append(axes)
        for group in shared.values():
            _give_one_range(group)
        for axes in given:
            lettering.fit_across(axes)
            lettering.fit_upright(axes)
        if entries := legend_entries(given):
            # Within a panel, its marks would pass for data without a frame.
            given[0].legend(list(entries.values()), list(entries), fontsize="small", frameon=True)
    return given[0].figure.figure  # the whole figure, also of a subfigure


def _checked(ax: Borrowed, page: Page) -> list[Axes]:
    given = list(np.ravel(np.array(ax if isinstance(ax, Axes | np.ndarray) else _listed(ax), dtype=object)))
    if not given or not all(isinstance(each, Axes) for each in given):
        raise Error("ax= takes one Axes of Matplotlib, or an array of them")
    if len(given) != len(page.panels):
        names = f" ({wording.listed(list(dict.fromkeys(page.names)))})" if page.names else ""
        raise Error(
            f"the picture has {len(page.panels)} panel{'s' * (len(page.panels) > 1)}{names}, and ax= has {len(given)}: "
            "give as many axes, or choose the panels with outputs= and at="
        )
    return given


def _listed(ax: object) -> list[object]:
    return list(ax) if isinstance(ax, Iterable) else [ax]


def _give_one_range(group: list[Axes]) -> None:
    """Without joining the axes, which the caller could not undo."""
    heights = [(1, y) for axes in group for y in axes.dataLim.intervaly if np.isfinite(y)]
    for axes in group if len(group) > 1 and heights else ():
        axes.update_datalim(heights, updatex=False)
        axes.autoscale_view(scalex=False)
