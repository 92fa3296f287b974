"""The bias of the step, from a deck with `step_error`."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

LIMIT = "limit for dt → 0"


def name_of(data: xr.Dataset, output: str) -> str | None:
    """That of the output's bias, if the result has one. The peak of a search has the bias of what was searched."""
    own = str(data.attrs["of"]) if output == f"{data.attrs.get('of')}_peak" else output
    name = f"{own}_bias"
    is_whole = name in data and f"{name}_se" in data
    return name if is_whole and str(data[name].attrs.get("long_name")).startswith(f"bias of {own} ") else None


def draw_limit(panel: Axes, data: xr.Dataset, output: str, x: str, colour: Any, *, is_joined: bool) -> None:
    """The curve less its bias, with the error of the bias around it."""
    if not (name := name_of(data, output)) or not np.isfinite(data[name]).any():
        return
    along, limit, error = data[x].to_numpy(), (data[output] - data[name]).to_numpy(), data[f"{name}_se"].to_numpy()
    style: dict[str, Any] = {"linestyle": ":" if is_joined else "none", "marker": "_", "markersize": 9}
    panel.plot(along, limit, color=colour, **style)
    if is_joined:
        panel.fill_between(along, limit - error, limit + error, color=colour, alpha=0.15, linewidth=0)
    else:
        panel.vlines(along, limit - error, limit + error, color=colour, alpha=0.25, linewidth=7)
    panel.plot([], [], color="0.3", label=LIMIT, **style)
