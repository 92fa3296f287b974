"""Time courses of recorded trials: a row for each record, and a line for each of a few units."""

from functools import partial

from matplotlib.axes import Axes

from ...errors import Error
from .. import labels, reading, trials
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
    shown, note = trials.shown(view)
    rows = [[Panel(partial(_draw, view, name, trial), trial.title, shares_y=name) for trial in shown] for name in names]
    most = max(view.records.sizes[name].get("unit", 1) for name in names)
    if most > UNITS and not view.records.units:
        note = "; ".join(filter(None, [note, f"{UNITS} of {most} units (choose others with --at unit=...)"]))
    return Page(rows, note, trials.PANEL_INCHES, stacks=True)


def _courses(view: View) -> list[str]:
    return [name for name in view.chosen_records if "recorded" in view.records.sizes[name]]


def _draw(view: View, name: str, trial: trials.Trial, panel: Axes) -> None:
    records = view.records
    trials.label_time(panel, records, trial.time)
    labels.label_y(panel, records.quantity(name))
    panel.set_ylabel(panel.get_ylabel().replace(": ", ":\n", 1))  # the panel is low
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
