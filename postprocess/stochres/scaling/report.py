"""The table and the picture of a scaling study."""

import csv
from dataclasses import astuple, fields
from functools import partial
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator, PercentFormatter

from ..plot.page import COLOURS, Page, Panel, compose, save
from ..plot.view import spread
from .timings import Row, Scaling


def report(scaling: Scaling, folder: Path) -> None:
    """Prints the table, and writes scaling.csv and scaling.png."""
    print(_table(scaling))
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "scaling.csv").open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([[f.name for f in fields(Row)], *map(astuple, scaling.rows)])
    panels = [[Panel(partial(draw, scaling.rows))] for draw in (_speed_up, _efficiency, _idle_share)]
    figure = compose(Page(panels, panel_inches=(3.8, 3.2)), scaling.title, f"{scaling.kind} scaling")
    save(figure, folder / "scaling.png")
    print(f"Wrote {folder / 'scaling.csv'} and {folder / 'scaling.png'}")


def _table(scaling: Scaling) -> str:
    lines = [f"{scaling.kind.capitalize()} scaling", " ranks   wall (s)  speed-up  efficiency  idle share"]
    lines += [
        f"{row.ranks:6} {row.wall_seconds:10.2f} {row.speed_up:9.2f} {row.efficiency:11.1%} {row.idle_share:11.1%}"
        + (f"  (summed over {row.launches} launches)" if row.launches > 1 else "")
        for row in scaling.rows
    ]
    return "\n".join(lines)


def _speed_up(rows: list[Row], panel: Axes) -> None:
    ideal = [row.ranks / rows[0].ranks for row in rows]
    _curve(panel, rows, [row.speed_up for row in rows], ideal)
    panel.set_yscale("log", base=2)
    panel.yaxis.set_major_formatter("{x:g}")
    panel.set_ylabel(f"speed-up over {rows[0].ranks} rank{'s' if rows[0].ranks > 1 else ''}")


def _efficiency(rows: list[Row], panel: Axes) -> None:
    _curve(panel, rows, [row.efficiency for row in rows], [1] * len(rows))
    _percent(panel, "efficiency", top=max(1, *(row.efficiency for row in rows)))


def _idle_share(rows: list[Row], panel: Axes) -> None:
    _curve(panel, rows, [row.idle_share for row in rows], [0] * len(rows))
    _percent(panel, "idle share of the ranks' time", top=max(0.1, *(row.idle_share for row in rows)))


def _curve(panel: Axes, rows: list[Row], measured: list[float], ideal: list[float]) -> None:
    ranks = [row.ranks for row in rows]
    panel.plot(ranks, measured, marker="o", color=COLOURS[0], label="measured", zorder=3)
    panel.plot(ranks, ideal, linestyle="--", color="0.5", label="ideal")
    panel.set(xscale="log", xlabel="ranks")
    ticks = [ranks[i] for i in spread(7, len(ranks))]
    panel.set_xticks(ticks, map(str, ticks))
    panel.xaxis.set_minor_locator(NullLocator())
    panel.grid(visible=True)


def _percent(panel: Axes, label: str, top: float) -> None:
    panel.set(ylabel=label, ylim=(-0.03 * top, 1.08 * top))
    panel.yaxis.set_major_formatter(PercentFormatter(1))
