"""Time courses of recorded trials: a row for each record, and a line for each of a few units."""

from dataclasses import replace
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from ...errors import Error
from .. import labels, reading, trials, wording
from ..overlays import kanamaru
from ..page import COLOURS, Page, Panel
from ..view import View, spread

UNITS = 3  # drawn of a larger network, unless the user chooses


def suits(view: View) -> bool:
    """Variables of many units alone are better seen in space and time."""
    sizes = [view.records.sizes[name].get("unit", 1) for name in _courses(view)]
    return any(view.records.units or size <= len(COLOURS) for size in sizes)


def page(view: View) -> Page:
    names = _courses(view)
    if not names:
        raise Error("'traces' needs a record of variables, the mean, the spread or the stimulus")
    shown, note = trials.shown(view, len(set(names) - {"stimulus"}))
    rows = []
    for name in names:
        own = _with_distinct_stimuli(view, shown) if name == "stimulus" else shown
        rows.append([Panel(partial(_draw, view, name, trial), trial.title, shares_y=name) for trial in own])
    most = max(view.records.sizes[name].get("unit", 1) for name in names)
    if most > UNITS and not view.records.units:
        note = wording.joined(note, wording.some_of(UNITS, most, "units", "unit"))
    return Page(rows, note, trials.PANEL_INCHES, stacks=True, names=names)


def _with_distinct_stimuli(view: View, shown: list[trials.Trial]) -> list[trials.Trial]:
    """One trial for all that had the same stimulus, named by what they have in common."""
    groups: dict[bytes, list[trials.Trial]] = {}
    for trial in shown:
        line = reading.line(view.records, "stimulus", trial.point, trial.number)
        groups.setdefault(np.concatenate(line).tobytes(), []).append(trial)
    if len(groups) == 1 < len(shown):
        return [replace(shown[0], title="the same in all that are shown")]
    distinct = []
    for group in groups.values():
        titles = [trial.title.split(", ") for trial in group]
        common = [part for part in titles[0] if all(part in title for title in titles)]
        # What they have in common may also hold for a trial with another stimulus.
        is_telling = sum(set(common) <= set(trial.title.split(", ")) for trial in shown) == len(group)
        title = ", ".join(common) if is_telling else "; ".join(trial.title for trial in group)
        distinct.append(replace(group[0], title=title))
    return distinct


def _courses(view: View) -> list[str]:
    return [name for name in view.chosen_records if "recorded" in view.records.sizes[name]]


def _draw(view: View, name: str, trial: trials.Trial, panel: Axes) -> None:
    records = view.records
    trials.label_time(panel, records, trial.time)
    labels.label_y(panel, records.quantity(name))
    if "unit" not in records.sizes[name]:
        panel.plot(*reading.line(records, name, trial.point, trial.number), color="0.15", linewidth=0.8)
        if name == "spread" and "mean" in records.sizes and view.theory.constants != "none":
            mean = reading.line(records, "mean", trial.point, trial.number)
            for line in kanamaru.following_the_mean(trial.point, *mean):
                panel.plot(line.x, line.y, line.style, color=COLOURS[1], label=line.label)
        return
    count, most = reading.unit_count(records, name, trial.point, trial.number), records.sizes[name]["unit"]
    # Chosen from the largest network, so that a colour means the same unit in every panel.
    for i, unit in enumerate(records.units or spread(UNITS, most)):
        if unit < count:
            x, y = reading.line(records, name, trial.point, trial.number, unit)
            which = records.unit_name(unit)
            label = (f"unit {which}" if which.isdigit() else which) if most > 1 or records.unit_names else None
            panel.plot(x, y, color=COLOURS[i % len(COLOURS)], linewidth=0.8, label=label)
