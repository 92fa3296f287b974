"""Lays panels out on a page, in one style."""

import math
import re
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure

from ..errors import Error

# Okabe and Ito's colours, which stay apart for the colour-blind.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999"]

_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a title with two dollar signs is still a text
    "text.usetex": False,
    "axes.formatter.use_mathtext": False,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-4, 6),
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": "medium",
    "figure.constrained_layout.h_pad": 0.08,
    "figure.constrained_layout.w_pad": 0.1,
    "grid.color": "0.9",
    "legend.frameon": False,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
}


@dataclass(frozen=True)
class Panel:
    draw: Callable[[Axes], None]  # what it draws with a label goes into the page's legend
    title: str = ""
    shares_y: str | None = None  # panels with the same name have the same range


@dataclass(frozen=True)
class Page:
    rows: list[list[Panel]]  # one for each output; long rows wrap, and rows of one panel stand side by side
    note: str = ""
    panel_inches: tuple[float, float] = (4.6, 3.5)
    stacks: bool = False  # the panels of a single row or column lie one above the other, twice as wide


def compose(page: Page, title: str, subtitle: str) -> Figure:
    panels = [panel for row in page.rows for panel in row]
    is_stack = page.stacks and len(panels) in (len(page.rows), len(page.rows[0]))
    grid = [[panel] for panel in panels] if is_stack else _grid(page.rows)
    columns = max(map(len, grid))
    zoom = 1.3 if len(grid) == columns == 1 else 1
    width = max(page.panel_inches[0] * zoom * (2 if is_stack else columns), 5)
    with mpl.rc_context(_STYLE):
        figure = Figure(figsize=(width, page.panel_inches[1] * zoom * len(grid) + 0.6), layout="constrained")
        cells = figure.add_gridspec(len(grid), columns)
        shared: dict[str | None, Axes] = {}
        for i, row in enumerate(grid):
            for j, panel in enumerate(row):
                axes = figure.add_subplot(cells[i, j], sharey=shared.get(panel.shares_y), title=panel.title)
                if panel.shares_y:
                    shared.setdefault(panel.shares_y, axes)
                panel.draw(axes)
        _add_legend(figure)
        lines = [re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", title), "; ".join(filter(None, [subtitle, page.note]))]
        wrapped = [textwrap.fill(line, int(10.5 * width), max_lines=3) for line in lines if line]
        figure.suptitle("\n".join(wrapped), fontsize=11)
    return figure


def save(figure: Figure, path: Path) -> None:
    formats = FigureCanvasBase.get_supported_filetypes()
    if path.suffix[1:].lower() not in formats:
        raise Error(f"{path}: the name of an image must end in its format, such as .png, .pdf or .svg")
    with mpl.rc_context(_STYLE):  # ticks are made only now
        figure.savefig(path, dpi=150)


def _grid(rows: list[list[Panel]]) -> list[list[Panel]]:
    if all(len(row) == 1 for row in rows):
        panels = [row[0] for row in rows]
        return _wrap(panels, 2 if len(panels) == 4 else 3)
    return [line for row in rows for line in _wrap(row, 4)]


def _wrap(panels: list[Panel], most: int) -> list[list[Panel]]:
    length = math.ceil(len(panels) / math.ceil(len(panels) / most))
    return [panels[i : i + length] for i in range(0, len(panels), length)]


def _add_legend(figure: Figure) -> None:
    """Beside the panels, where it hides no data. The page grows by its width."""
    entries: dict[str, Artist] = {}
    for axes in figure.axes:
        handles, names = axes.get_legend_handles_labels()
        # Curves with error bars come before the marks on them.
        entries.update(sorted(zip(names, handles, strict=True), key=lambda entry: isinstance(entry[1], Artist)))
    if entries:
        legend = figure.legend(list(entries.values()), list(entries), loc="outside right center")
        figure.set_figwidth(figure.get_figwidth() + legend.get_window_extent().width / figure.dpi)
