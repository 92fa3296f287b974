"""The variables and events of a graph's units, with the units sorted by their incoming links, which stand beside."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from ...deck import is_directed, settings, unit_count
from ...errors import Error
from .. import reading, trials, wording
from ..page import COLOURS, Page, Panel
from ..records import Records
from ..view import View
from . import raster, space_time


@dataclass(frozen=True)
class _Ranking:
    """Of the recorded units, by rising degree and then by their number."""

    places: reading.Array  # among the recorded units
    units: reading.Array  # in the network
    degrees: reading.Array


def suits(view: View) -> bool:
    """Where the degrees can differ by more than an open end."""
    if view.records.units or not _can_draw(view):
        return False
    network = settings(view.data)["network"]
    return network["type"] not in ("ring", "chain", "lattice") and "in_degree" not in network


def page(view: View) -> Page:
    if not _can_draw(view):
        raise Error("'degree' needs a network with links, and record: {graphs: true} with events or variables")
    records = view.records
    names = trials.variables(view) + ["events"] * raster.suits(view)
    shown, note = trials.shown(view, len(names))
    rankings = [_ranking(view, trial) for trial in shown]
    rows: list[list[Callable[[Axes], None]]] = []
    remarks = []
    for name in trials.variables(view):
        drawings, remark = space_time.drawings(records, name, shown, [ranking.places for ranking in rankings])
        rows.append(drawings)
        remarks.append(remark)
    if raster.suits(view):
        rows.append([partial(_draw_events, records, *each) for each in zip(shown, rankings, strict=True)])
    panels = [
        [
            Panel(partial(_with_degrees, draw, ranking), trial.title)
            for draw, ranking, trial in zip(row, rankings, shown, strict=True)
        ]
        for row in rows
    ]
    return Page(panels, wording.joined(note, *remarks), (5.2, 2.6), stacks=True, names=names)


def _can_draw(view: View) -> bool:
    deck = settings(view.data)
    has_links = (deck.get("record") or {}).get("graphs") and deck["network"]["type"] != "global"
    are_numbered = all(name.isdigit() for name in view.records.unit_names)  # not the hub or the leaf alone
    return bool(has_links and are_numbered and (trials.variables(view) or raster.suits(view)))


def _ranking(view: View, trial: trials.Trial) -> _Ranking:
    degrees = reading.degrees(view.records, trial.point, trial.number, is_directed(trial.point))
    units = np.array(view.records.unit_names, dtype=int)
    if not units.size:
        units = np.arange(max(int(unit_count(trial.point)), degrees.size))
    degrees = np.pad(degrees, (0, max(units.max(initial=0) + 1 - degrees.size, 0)))[units]  # the last may have no link
    places = np.lexsort((units, degrees))
    return _Ranking(places, units[places], degrees[places])


def _draw_events(records: Records, trial: trials.Trial, ranking: _Ranking, panel: Axes) -> None:
    by_number = np.argsort(ranking.units)

    def events() -> Iterator[tuple[reading.Array, reading.Array]]:
        for times, units in reading.events(records, trial.point, trial.number):
            yield times, by_number[np.searchsorted(ranking.units, units, sorter=by_number)]

    raster.draw(events, range(ranking.units.size), trial.time, panel)
    trials.label_time(panel, records, trial.time)


def _with_degrees(draw: Callable[[Axes], None], ranking: _Ranking, panel: Axes) -> None:
    draw(panel)
    panel.set(ylabel="", yticks=[])
    beside = panel.inset_axes((-0.17, 0, 0.13, 1))
    starts = np.flatnonzero(np.diff(ranking.degrees, prepend=-1))  # one step for each degree, however many units
    edges = np.append(starts, ranking.degrees.size) - 0.5
    beside.stairs(ranking.degrees[starts], edges, orientation="horizontal", fill=True, color=COLOURS[0])
    highest = max(int(ranking.degrees.max()), 1)
    beside.set(xlabel="degree", xlim=(0, 1.2 * highest), xticks=[0, highest], ylim=(edges[0], edges[-1]))
    trials.label_rows(beside, "rank by degree")
