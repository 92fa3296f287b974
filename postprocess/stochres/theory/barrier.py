"""The barrier between rest and firing of an excitable membrane (Collins et al., Eqs. 42-70).

Fast channels follow the voltage at once, and slow ones are frozen at their steady values for rest. The voltage then
moves in a potential with two wells. Freezing them at rest + epsilon instead allows for their drift during an escape.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import exprel

from ..errors import Error

Current = Callable[[Any, Any], Any]  # u(v, v_slow): C v' with the slow channels steady for v_slow; takes arrays


@dataclass(frozen=True)
class Barrier:
    """In the model's units. To first order, -U0 = height + height_by_epsilon epsilon - gain S (Eq. 67)."""

    rest: float
    top: float
    rest_by_signal: float  # the paper's a (Eq. 45)
    height: float
    height_by_epsilon: float
    gain: float
    slope_at_rest: float  # u'(v1) (Eq. 68)
    slope_at_top: float  # u'(v2) (Eq. 69)
    prefactor: float  # of the rate, which is (prefactor + prefactor_by_epsilon epsilon) exp(C U0 / D) (Eq. 70)
    prefactor_by_epsilon: float


def membrane_barrier(current: Current, voltages: tuple[float, float], C: float = 1) -> Barrier:
    """For any membrane. `voltages` is a range that holds the rest and the top of the barrier."""
    grid = np.linspace(*voltages, 20_001)
    h = float(grid[1] - grid[0]) / 10  # for central differences

    def by_v(v: float, slow: float) -> float:
        return float(current(v + h, slow) - current(v - h, slow)) / (2 * h)

    def by_slow(v: float, slow: float) -> float:
        return float(current(v, slow + h) - current(v, slow - h)) / (2 * h)

    def prefactor(epsilon: float) -> float:
        """The bottom and the top both move with epsilon, by a Newton step."""
        bottom, peak = (by_v(v - epsilon * by_slow(v, rest) / by_v(v, rest), rest + epsilon) for v in (rest, top))
        return math.sqrt(abs(bottom * peak)) / (2 * math.pi * C)

    rest = _first_root(lambda v: current(v, v), grid, "rest")
    if by_v(rest, rest) >= 0:
        raise Error("the membrane has no barrier: with its slow channels frozen, the rest is unstable")
    top = _first_root(lambda v: current(v, rest), np.append(rest + h, grid[grid > rest + h]), "barrier")
    rest_by_signal = -1 / (by_v(rest, rest) + by_slow(rest, rest))
    height_by_epsilon = -quad(by_slow, rest, top, args=(rest,))[0]
    return Barrier(
        rest=rest,
        top=top,
        rest_by_signal=rest_by_signal,
        height=-quad(current, rest, top, args=(rest,))[0],
        height_by_epsilon=height_by_epsilon,
        # A signal tilts the potential, and also moves the rest at which the slow channels are frozen.
        gain=top - rest - rest_by_signal * height_by_epsilon,
        slope_at_rest=by_v(rest, rest),
        slope_at_top=by_v(top, rest),
        prefactor=prefactor(0),
        prefactor_by_epsilon=(prefactor(h) - prefactor(-h)) / (2 * h),
    )


def hodgkin_huxley_barrier(
    *,
    I: float = 0,  # noqa: E741 (the deck's name)
    C: float = 1,
    g_Na: float = 120,
    g_K: float = 36,
    g_L: float = 0.3,
    V_Na: float = 50,
    V_K: float = -77,
    V_L: float = -54.4,
) -> Barrier:
    """The gate m is fast, and h and n are slow (Eq. 63). The keys and units are those of the model."""

    def steady(alpha: Any, beta: Any) -> Any:
        return alpha / (alpha + beta)

    def current(v: Any, slow: Any) -> Any:
        m = steady(1 / exprel(-(v + 40) / 10), 4 * np.exp(-(v + 65) / 18))
        h = steady(0.07 * np.exp(-(slow + 65) / 20), 1 / (1 + np.exp(-(slow + 35) / 10)))
        n = steady(0.1 / exprel(-(slow + 55) / 10), 0.125 * np.exp(-(slow + 65) / 80))
        return I - g_Na * m**3 * h * (v - V_Na) - g_K * n**4 * (v - V_K) - g_L * (v - V_L)

    return membrane_barrier(current, (-150, 50), C)


def fhn_collins_barrier(*, C: float = 0.005, B: float = 0.07) -> Barrier:
    """The recovery variable w is slow (Eqs. 56-60, without their expansion in B)."""
    drive = -5 / (12 * math.sqrt(3)) - B
    return membrane_barrier(lambda v, slow: -v * (v * v - 0.25) - slow + drive, (-1, 1), C)


def _first_root(function: Callable[[Any], Any], grid: Any, what: str) -> float:
    changes = np.flatnonzero(np.diff(function(grid) > 0))
    if not changes.size:
        raise Error(f"the membrane has no {what} between {grid[0]:g} and {grid[-1]:g}")
    return float(brentq(function, grid[changes[0]], grid[changes[0] + 1], xtol=1e-14))
