"""A single point: each output as a number with its error bar."""

import math
from functools import partial

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from ...errors import Error
from .. import bias, doubts, labels, ticks
from ..marks import WARNING
from ..page import COLOURS, Page, Panel
from ..view import View
from ..wording import option


def suits(view: View) -> bool:
    return bool(view.outputs) and not view.axes


def page(view: View) -> Page:
    if view.axes:
        raise Error(f"'values' shows one point: choose a value of {' and of '.join(view.axes)} with {option('at')}")
    view.require_outputs()
    status = view.data["status"].item()
    rows = [[Panel(partial(_draw, view.data, output))] for output in view.outputs]
    note = "" if status in ("ok", WARNING) else status.replace("_", " ")  # the subtitle tells of warnings
    return Page(rows, note, (4, 1.4), names=view.outputs, most_panels=24, omitted=view.omitted)


def _draw(data: xr.Dataset, output: str, panel: Axes) -> None:
    value = float(data[output])
    error = float(data[f"{output}_se"]) if f"{output}_se" in data else math.nan
    doubt = doubts.of(data, output).ravel()
    text = f"{value:.3g}" if doubt[0] == doubts.NO_ERROR else _rounded(value, error)  # more digits would look exact
    panel.text(0.5, 0.7, text, transform=panel.transAxes, ha="center", fontsize="x-large")
    panel.errorbar([value], [0.3], xerr=[error], marker="o", markersize=6, capsize=4, color=COLOURS[0])
    doubts.mark(panel, doubt, np.array([value]), np.array([0.3]), 1.4 * doubts.MARK_SIZE)
    if (name := bias.name_of(data, output)) and math.isfinite(data[name]):
        limit, limit_error = value - float(data[name]), float(data[f"{name}_se"])
        panel.errorbar([limit], [0.3], xerr=[limit_error], marker="|", markersize=12, color="0.3", label=bias.LIMIT)
    panel.set(ylim=(0, 1), yticks=[], xlabel=labels.label(data[output]))
    panel.margins(x=1)
    ticks.set_on(panel.xaxis, most=4)
    panel.spines["left"].set_visible(False)
    if not math.isfinite(value):
        panel.set_xticks([])


def _rounded(value: float, error: float) -> str:
    """To the second digit of the error."""
    if not math.isfinite(value):
        return "undefined"
    if not 0 < error < math.inf:
        return f"{value:.6g}"
    digits = math.floor(math.log10(max(abs(value), error))) - math.floor(math.log10(error)) + 2
    return f"{value:#.{min(digits, 15)}g}".rstrip(".") + f" ± {error:#.2g}".rstrip(".")
