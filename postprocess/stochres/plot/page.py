"""Lays panels out on a page, in one style."""

import io
import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.layout_engine import ConstrainedLayoutEngine

from ..errors import Error
from . import lettering

# Okabe and Ito's colours, which stay apart for the colour-blind.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999"]

DPI = 150
MOST_INCHES = 15  # the height of all panels
HEADING_POINTS = 11

# It holds only while a page is composed, so whatever is made later, as ticks are, must not depend on it.
STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a title with two dollar signs is still a text
    "text.usetex": False,
    "axes.formatter.use_mathtext": False,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-4, 6),
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": "medium",
    "legend.frameon": False,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
}


@dataclass(frozen=True)
class Panel:
    draw: Callable[[Axes], None]  # what it draws with a label goes into the page's legend
    title: str = ""
    shares_y: str | None = None  # panels with the same name have the same range

    def draw_on(self, axes: Axes) -> None:
        self.draw(axes)
        axes.tick_params(which="both", grid_color="0.9")


@dataclass(frozen=True)
class Page:
    rows: list[list[Panel]]  # one for each output; long rows wrap, and rows of one panel stand side by side
    note: str = ""
    panel_inches: tuple[float, float] = (4.6, 3.5)
    stacks: bool = False  # a few panels of a single row or column lie one above the other, twice as wide
    names: Sequence[str] = ()  # the output or record of each row, if rows may be left out
    most_panels: int = 12
    further: Sequence[str] = ()  # names that get a row only on request
    omitted: Sequence[str] = ()  # phrases for the outputs that tell nothing

    @property
    def panels(self) -> list[Panel]:
        return [panel for row in self.rows for panel in row]

    def cut(self, ranked: Sequence[str]) -> "Page":
        """With as many of these names, from the first on, as one page holds."""
        for count in range(min(len(ranked), self.most_panels), 0, -1):
            kept = [(name, row) for name, row in zip(self.names, self.rows, strict=True) if name in ranked[:count]]
            page = replace(self, names=[name for name, _ in kept], rows=[row for _, row in kept])
            is_low = len(_grid(page)) * self.panel_inches[1] <= MOST_INCHES
            if count == 1 or (is_low and len(page.panels) <= self.most_panels):
                return page
        return self


class Picture(Figure):
    def _repr_png_(self) -> bytes:
        """For Jupyter, which learns to show a plain Figure only from pyplot."""
        image = io.BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()


def compose(page: Page, title: str, subtitle: str) -> Figure:
    grid = _grid(page)
    columns = max(map(len, grid))
    zoom = 1.3 if len(grid) == columns == 1 else 1
    width = max(page.panel_inches[0] * zoom * (2 if _is_stack(page) else columns), 5)
    layout = ConstrainedLayoutEngine(h_pad=0.08, w_pad=0.1)
    with mpl.rc_context(STYLE):
        figure = Picture(figsize=(width, page.panel_inches[1] * zoom * len(grid) + 0.6), dpi=DPI, layout=layout)
        cells = figure.add_gridspec(len(grid), columns)
        shared: dict[str | None, Axes] = {}
        drawn = []
        for i, row in enumerate(grid):
            for j, panel in enumerate(row):
                axes = figure.add_subplot(cells[i, j], sharey=shared.get(panel.shares_y), title=panel.title)
                if panel.shares_y:
                    shared.setdefault(panel.shares_y, axes)
                panel.draw_on(axes)
                drawn.append(axes)
        _add_legend(figure)
        _add_heading(figure, [re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", title), subtitle, page.note])
        layout.execute(figure)  # only now are the sizes of the panels known
        if sum(lettering.fit_across(axes) for axes in drawn):
            layout.execute(figure)
        for axes in drawn:
            lettering.fit_upright(axes)
    return figure


def save(figure: Figure, path: Path) -> None:
    formats = FigureCanvasBase.get_supported_filetypes()
    if path.suffix[1:].lower() not in formats:
        raise Error(f"{path}: the name of an image must end in its format, such as .png, .pdf or .svg")
    figure.savefig(path, dpi=DPI)


def legend_entries(panels: Iterable[Axes]) -> dict[str, Artist]:
    entries: dict[str, Artist] = {}
    for axes in panels:
        handles, names = axes.get_legend_handles_labels()
        # Curves with error bars come before the marks on them.
        entries.update(sorted(zip(names, handles, strict=True), key=lambda entry: isinstance(entry[1], Artist)))
    return entries


def _is_stack(page: Page) -> bool:
    is_low = len(page.panels) * page.panel_inches[1] <= MOST_INCHES
    return page.stacks and is_low and sum(len(row) > 1 for row in page.rows) <= 1


def _grid(page: Page) -> list[list[Panel]]:
    panels = page.panels
    if _is_stack(page):
        return [[panel] for panel in panels]
    if len(panels) == len(page.rows):
        return _wrap(panels, 2 if len(panels) == 4 else 3)
    return [line for row in page.rows for line in _wrap(row, 4)]


def _wrap(panels: list[Panel], most: int) -> list[list[Panel]]:
    length = math.ceil(len(panels) / math.ceil(len(panels) / most))
    return [panels[i : i + length] for i in range(0, len(panels), length)]


def _add_legend(figure: Figure) -> None:
    """Beside the panels, where it hides no data. The page grows by its width."""
    if entries := legend_entries(figure.axes):
        legend = figure.legend(list(entries.values()), list(entries), loc="outside right center")
        figure.set_figwidth(figure.get_figwidth() + legend.get_window_extent().width / figure.dpi)


def _add_heading(figure: Figure, parts: list[str]) -> None:
    """The page has room for two lines, and grows by each further one."""
    font, room = FontProperties(size=HEADING_POINTS), 72 * figure.get_figwidth() - 12
    most = (3, 3, 6)  # the last part ends in how to get what was left out
    heading = "\n".join(lettering.wrapped(part, font, room, n) for part, n in zip(parts, most, strict=True) if part)
    figure.suptitle(heading, fontsize=HEADING_POINTS)
    figure.set_figheight(figure.get_figheight() + max(heading.count("\n") - 1, 0) * 1.2 * HEADING_POINTS / 72)
