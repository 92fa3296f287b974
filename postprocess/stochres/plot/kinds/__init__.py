"""The kinds of picture. A new one is a module with `suits` and `page`, and a line in this table."""

from typing import Protocol

from ..page import Page
from ..view import View
from . import (
    branches,
    curves,
    degree,
    eigenvalue,
    heat_map,
    joint,
    moments,
    optimum,
    phase,
    plane,
    profile,
    raster,
    regions,
    snapshots,
    space_time,
    synchrony,
    traces,
    values,
)


class Kind(Protocol):
    def suits(self, view: View) -> bool:
        """Whether this is a natural picture. The first in the table that is comes first."""

    def page(self, view: View) -> Page:
        """Raises Error if the view cannot be drawn this way."""


KINDS: dict[str, Kind] = {
    "regions": regions,
    "plane": plane,
    "branches": branches,
    "eigenvalue": eigenvalue,
    "moments": moments,
    "phase": phase,
    "synchrony": synchrony,
    "snapshots": snapshots,
    "map": heat_map,
    "curves": curves,
    "optimum": optimum,
    "spectrum": profile.SPECTRUM,
    "structure": profile.STRUCTURE,
    "autocorrelation": profile.AUTOCORRELATION,
    "histogram": profile.HISTOGRAM,
    "joint": joint,
    "space-time": space_time,
    "traces": traces,
    "raster": raster,
    "degree": degree,
    "values": values,
}

OF_OUTPUTS = ("map", "curves", "values")  # these need no file, only the numbers of a Dataset
COMPARING = ("moments", "phase", "synchrony", "optimum")  # these can draw one result over another
