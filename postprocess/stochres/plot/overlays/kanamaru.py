"""The estimates of Kanamaru, Horita and Okabe for a globally coupled array."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from ...deck import has_own_choices, has_own_equations, parameter, settings
from ...theory import spread_at_state, spread_at_strong_coupling, spread_density, spread_variance
from .curve import Curve, Line


def scaled_noise(curve: Curve) -> Iterator[Line]:
    if curve.output != "D_opt" or not _is_array(curve.data) or not curve.runs_along("network.w"):
        return
    w = curve.data[curve.x].to_numpy()
    if w[0] == 0:
        limit = curve.number("network.N") * curve.data["D_opt"].to_numpy()[0]
        yield Line("N times that of\none unit (Eq. 7)", w[[0, -1]], np.full(2, limit), ":")


def strong_coupling(curve: Curve) -> Iterator[Line]:
    if curve.output == "spread" and _is_array(curve.data) and "w_opt" not in curve.data:
        spread = spread_at_strong_coupling(**_keys(curve.data)) + np.zeros(curve.data[curve.x].size)
        if np.isfinite(spread).sum() > 1:
            yield Line("Eq. 27", curve.data[curve.x].to_numpy(), spread)


def growth_with_size(curve: Curve) -> Iterator[Line]:
    """At the joint optimum, as in Fig. 9."""
    if curve.output != "spread" or "w_opt" not in curve.data or not curve.runs_along("network.N"):
        return
    if "spread_se" not in curve.data:
        return
    N, spread, error = (curve.data[name].to_numpy() for name in (curve.x, "spread", "spread_se"))
    known = (spread > 0) & (error > 0) & curve.data["status"].isin(["ok", "imprecise"]).to_numpy()
    if known.sum() > 2:
        weights = spread[known] / error[known]
        (power, level), covariance = np.polyfit(np.log(N[known]), np.log(spread[known]), 1, w=weights, cov="unscaled")
        fine = curve.fine_x()
        yield Line(
            f"N to the power\n{power:.2f} ± {covariance[0, 0] ** 0.5:.2f} (fit)", fine, np.exp(level) * fine**power
        )


def fluctuations(curve: Curve) -> Iterator[Line]:
    if curve.output == "spread_variance" and "spread" in curve.data and _is_array(curve.data):
        variance = spread_variance(curve.data["spread"].to_numpy(), _keys(curve.data)["N"])
        yield Line("Eq. 36", curve.data[curve.x].to_numpy(), variance)


def distribution(point: xr.Dataset, q: NDArray[Any], density: NDArray[Any]) -> Iterator[Line]:
    """Eq. 35 with the measured mean: that of the measure `spread`, or else of the histogram."""
    if _is_array(point) and (N := int(_keys(point)["N"])) > 1 and np.nansum(density) > 0:
        mean = point["spread"].item() if "spread" in point else np.average(q, weights=density)
        yield Line("Eq. 35", q, spread_density(q, mean, N))


def following_the_mean(point: xr.Dataset, time: NDArray[Any], mean: NDArray[Any]) -> Iterator[Line]:
    if _is_array(point) and (keys := _keys(point))["w"] > 1:
        yield Line("Eq. 33", time, spread_at_state(X=mean, **keys), "-")


def _is_array(data: xr.Dataset) -> bool:
    deck = settings(data)
    network = deck["network"]
    kinds = (deck["model"]["type"], network["type"], network.get("normalize"))
    return kinds == ("fhn-kanamaru", "global", "N") and not has_own_choices(data) and not has_own_equations(data)


def _keys(data: xr.Dataset) -> dict[str, Any]:
    keys = ("model.D", "model.tau", "network.N", "network.w")
    return {key.partition(".")[2]: parameter(data, key).to_numpy() for key in keys}
