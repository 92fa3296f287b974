"""A tick for each event, over time and the unit's number. For single units, the rows are the trials."""

from collections.abc import Callable, Iterator
from functools import cache, partial

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from ...deck import unit_count
from ...errors import Error
from .. import reading, trials
from ..page import Page, Panel
from ..records import Records
from ..view import View

CROWD = 5000
MAX_TICKS = 50_000  # in one panel; more are counted in pixels

Events = Callable[[], Iterator[tuple[reading.Array, reading.Array]]]  # pieces of times and rows, read anew each time


def suits(view: View) -> bool:
    return "events" in view.chosen_records


def page(view: View) -> Page:
    if not suits(view):
        raise Error("'raster' needs a record of events")
    records = view.records
    if unit_count(view.data).max() == 1 and len(records.trials) > 1:
        points, note = view.slices(view.axes)
        panels = [Panel(partial(_draw_trials, records, point), title) for title, point in points]
    else:
        shown, note = trials.shown(view)
        from_file = cache(partial(_units_seen, records, shown))
        panels = [
            Panel(partial(_draw_units, records, each, int(unit_count(each.point)) or from_file()), each.title)
            for each in shown
        ]
    return Page([panels], note, trials.PANEL_INCHES, stacks=True)


def _units_seen(records: Records, shown: list[trials.Trial]) -> int:
    """Where only a graph's file has their number. Units that are silent in one panel keep their rows."""
    pieces = (units for trial in shown for _, units in reading.events(records, trial.point, trial.number))
    recorded = (sizes.get("unit", 0) for sizes in records.sizes.values())
    return max([1, *recorded, *(1 + int(units.max(initial=0)) for units in pieces)])


def _draw_units(records: Records, trial: trials.Trial, count: int, panel: Axes) -> None:
    events = partial(reading.events, records, trial.point, trial.number)
    draw(events, range(count), trial.time, panel)
    trials.label_time(panel, records, trial.time)
    trials.label_rows(panel, "unit")


def _draw_trials(records: Records, point: xr.Dataset, panel: Axes) -> None:
    def events() -> Iterator[tuple[reading.Array, reading.Array]]:
        for trial in records.trials:
            for times, _ in reading.events(records, point, trial):
                yield times, np.full(times.size, trial)

    time = trials.time_shown(records, point)
    draw(events, range(records.trials[0], records.trials[-1] + 1), time, panel)
    trials.label_time(panel, records, time)
    trials.label_rows(panel, "trial")


def draw(events: Events, rows: range, time: tuple[float, float], panel: Axes) -> None:
    height = (rows.start - 0.5, rows.stop - 0.5)
    count = sum(times.size for times, _ in events())
    if count > MAX_TICKS:
        _draw_density(events, len(rows), time, height, panel)
    elif count:
        times, places = (np.concatenate(column) for column in zip(*events(), strict=True))
        # Among many rows a tick would be a faint speck. Few ticks can overlap their neighbours' rows; many would blot.
        is_crowded = count > CROWD
        half, width = max(0.4, len(rows) / (300 if is_crowded else 80)), 0.8 if is_crowded else 1.1
        panel.vlines(times, places - half, places + half, color="black", linewidth=width, rasterized=is_crowded)
    else:
        panel.text(0.5, 0.5, "no events", transform=panel.transAxes, ha="center", color="0.4")
    panel.set_ylim(height)


def _draw_density(
    events: Events, rows: int, time: tuple[float, float], height: tuple[float, float], panel: Axes
) -> None:
    # Each pixel has the same number of rows, or stripes would appear.
    rows_in_pixel = -(-rows // reading.IMAGE_ROWS)
    row_edges = height[0] + np.append(np.arange(0, rows, rows_in_pixel), rows)
    time_edges = np.linspace(*time, reading.IMAGE_COLUMNS // 2 + 1)
    counts = sum(np.histogram2d(places, times, [row_edges, time_edges])[0] for times, places in events())
    rate = counts / np.outer(np.diff(row_edges), np.diff(time_edges))
    darkest = np.quantile(rate[rate > 0], 0.95)  # a few crowded pixels would leave the others pale
    shades = panel.pcolormesh(time_edges, row_edges, rate, cmap="Greys", vmin=0, vmax=darkest, rasterized=True)
    panel.figure.colorbar(shades, ax=panel, pad=0.02, aspect=12, extend="max", label="event rate")
