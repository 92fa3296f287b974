"""The numbers of trials behind each value, from which `doubts` are flagged."""

from pathlib import Path

import xarray as xr

from ..result_file import opened
from . import doubts


def with_flags(path: Path, data: xr.Dataset, group: str = "") -> xr.Dataset:
    """For the root of a file, or for a group that has trials of its own."""
    dims = data["status"].dims
    with opened(path) as file:
        trials = file.get(f"{group}/trials", {})
        names = [name for name in _with_errors(data) if f"{name}_count" in trials]
        counts = {name: xr.DataArray(trials[f"{name}_count"][()], dims=dims) for name in names}
        most = len(trials.get("trial", ()))
    return data.assign(doubts.flags(counts, data.get("trial_count", xr.DataArray(most))))


def with_own_flags(data: xr.Dataset) -> xr.Dataset:
    """Without the file, only the trials that each point got are known."""
    if "trial_count" not in data:
        return data
    trials = data["trial_count"].fillna(0)
    return data.assign(doubts.flags(dict.fromkeys(_with_errors(data), trials), trials))


def _with_errors(data: xr.Dataset) -> list[str]:
    return [str(name) for name in data if f"{name}_se" in data]
