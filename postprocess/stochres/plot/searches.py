"""What `optimum` found, and its marks on curves and maps."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from numpy.typing import NDArray

from ..result import groups
from ..result_file import read
from . import datasets, doubts, tallies
from .marks import MASKED

SUMMIT: dict[str, Any] = {
    "marker": "*",
    "markersize": 12,
    "markeredgecolor": "black",
    "markeredgewidth": 0.6,
    "zorder": 4,
}


@dataclass(frozen=True)
class Searches:
    table: xr.Dataset  # /optimum, with the flag as its status
    points: xr.Dataset
    grid: xr.Dataset  # the coordinates of the whole sweep

    @classmethod
    def of(cls, path: Path, root: xr.Dataset) -> "Searches | None":
        if "optimum" not in groups(path) or "shard_count" in root.attrs:
            return None
        points = tallies.with_flags(path, read(path, "optimum/points"), "optimum/points")
        return cls(read(path, "optimum").rename(flag="status"), points, root.coords.to_dataset())

    @property
    def over(self) -> list[str]:
        return str(self.table.attrs["over"]).split()

    @property
    def findings(self) -> list[str]:
        """The locations and the height."""
        return [*(f"{axis}_opt" for axis in self.over), f"{self.table.attrs['of']}_peak"]

    def rows(self, data: xr.Dataset) -> xr.Dataset:
        """Of the table, for a part of the root."""
        rows = self.table.sel({axis: data[axis].variable for axis in self.table["status"].dims})
        is_left = datasets.is_left_along(data, rows.dims).variable
        if is_left.all():
            return rows
        return rows.assign(
            {name: each.where(is_left, MASKED if name == "status" else np.nan) for name, each in rows.items()}
        )

    def points_of(self, data: xr.Dataset, row: xr.Dataset) -> xr.Dataset:
        """Those of one search, as far as they lie within a part of the root."""
        keep = self._covers(data, {axis: self.points[axis].to_numpy() for axis in self.over})
        for name, coordinate in row.coords.items():
            if "key" in coordinate.attrs:
                keep &= self.points[name].to_numpy() == coordinate.item()
        return self.points.isel(point=keep)

    def refines(self, output: str, x: str) -> bool:
        return self.over == [x] and output != "trial_count" and output in self.points

    def mark_curve(self, panel: Axes, curve: xr.Dataset, output: str, x: str, colour: object) -> None:
        """For a curve that it refines. It draws the line too."""
        row = self.rows(curve)
        points = self.points_of(curve, row)
        # Where the search went on at a point of the grid, the line takes the value with more trials.
        course = {at: y for data in (curve, points) for at, y in zip(data[x].values, data[output].values, strict=True)}
        panel.plot(*zip(*sorted(course.items()), strict=True), color=colour)
        style: dict[str, Any] = {"color": colour, "linestyle": "none", "elinewidth": 0.6}
        if points.sizes["point"]:
            panel.errorbar(points[x], points[output], points.get(f"{output}_se"), marker="o", mfc="white", **style)
            panel.plot([], [], "o", color="0.3", markerfacecolor="white", label="added by the search")
            doubts.mark(panel, doubts.of(points, output), points[x].values, points[output].values)
        if output == row.attrs["of"] and self._covers_summit(curve, row):
            _mark_summit(panel, row, f"{x}_opt", f"{output}_peak", colour)

    def mark_map(self, panel: Axes, data: xr.Dataset, x: str, y: str) -> None:
        if {x, y} != set(self.over):
            return
        row = self.rows(data)
        points = self.points_of(data, row)
        panel.plot(points[x], points[y], "o", color="0.2", mfc="white", ms=3, mew=0.5, label="added by the search")
        if self._covers_summit(data, row):
            _mark_summit(panel, row, f"{x}_opt", f"{y}_opt", "crimson")

    def _covers_summit(self, data: xr.Dataset, row: xr.Dataset) -> bool:
        return bool(self._covers(data, {axis: row[f"{axis}_opt"].to_numpy() for axis in self.over}))

    def _covers(self, data: xr.Dataset, places: dict[str, NDArray[Any]]) -> NDArray[Any]:
        """Whether places lie within the range that the user kept. Beyond an end of the whole grid nothing is cut."""
        is_inside = np.array(True)
        for axis, values in places.items():
            kept, whole = data[axis].where(data["status"] != MASKED), self.grid[axis]
            low, high = float(kept.min()), float(kept.max())
            is_inside = is_inside & ((values >= low) | (low == float(whole.min())))
            is_inside = is_inside & ((values <= high) | (high == float(whole.max())))
        return is_inside


def _mark_summit(panel: Axes, row: xr.Dataset, x: str, y: str, colour: object) -> None:
    if row["status"].item() == "no_peak":
        return
    at, height, at_error, height_error = ([row[name].item()] for name in (x, y, f"{x}_se", f"{y}_se"))
    is_edge = row["status"].item() == "edge"
    style: dict[str, Any] = SUMMIT | ({"marker": "X", "markersize": 9} if is_edge else {})
    panel.errorbar(at, height, height_error, at_error, color=colour, ecolor="black", elinewidth=0.9, **style)
    name = f"{row.attrs['goal']} at the edge" if is_edge else row.attrs["goal"]
    panel.plot([], [], color="white", linestyle="none", label=name, **style)
