"""The power norms C0 and C1 from a Kramers rate, for a slow Gaussian signal (Collins et al., Eqs. 13-34)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import minimize_scalar

from ..errors import Error
from .barrier import hodgkin_huxley_barrier

Array = NDArray[Any]


@dataclass(frozen=True)
class Kramers:
    """The rate Q exp(-Theta + Delta S), with Q = K0 prefactor D^power, Theta = height / D and Delta = gain / D.

    K0 scales the rate. K1 is the variance of one unit's smoothed rate over its mean (Eq. 28), in the rate's unit.
    """

    prefactor: float
    height: float
    gain: float
    power: float = 0

    def __post_init__(self) -> None:
        if not (self.prefactor > 0 and self.height > 0):
            raise Error("the Kramers rate needs a barrier: the system must rest below its threshold")

    @classmethod
    def double_well(cls, A: float = 1) -> "Kramers":
        """Eqs. 11 and 13."""
        return cls(math.sqrt(2) * A / (2 * math.pi), A**2 / 4, A / 2)

    @classmethod
    def integrate_and_fire(cls, a: float = 0.5, delta: float = 0.01) -> "Kramers":
        """Eq. 33."""
        if a <= 0:
            raise Error("the Kramers rate needs a leak: a must be above 0")
        return cls(delta / math.sqrt(2 * math.pi), delta**2 / (2 * a), delta / a, power=-0.5)

    @classmethod
    def fhn_collins(cls, C: float = 0.005, B: float = 0.07) -> "Kramers":
        """Eq. 61."""
        root = math.sqrt(3)
        return cls(B / (2 * math.pi * root * C), 2 * root * C * B**3 / 3, 2 * root * C * B**2)

    @classmethod
    def hodgkin_huxley(cls, epsilon: float = 1.1, C: float = 1, **keys: float) -> "Kramers":
        """Eq. 70, per ms, with the barrier computed for the model's keys. `epsilon` is in mV; 1.1 is the paper's."""
        barrier = hodgkin_huxley_barrier(C=C, **keys)
        return cls(
            barrier.prefactor + barrier.prefactor_by_epsilon * epsilon,
            C * (barrier.height + barrier.height_by_epsilon * epsilon),
            C * barrier.gain,
        )

    def rate(self, D: ArrayLike, variance: float = 0, K0: float = 1) -> Array:
        """The mean rate under a signal of that variance (Eq. 25).

        NaN where the noise is so weak that the mean would rest on values of the signal that remove the barrier:
        there the formula turns and grows without limit as D falls.
        """
        noise = np.asarray(D, float)
        noise = np.where((noise > 0) & (noise * self.height >= self.gain**2 * variance), noise, np.nan)
        exponent = -self.height / noise + (self.gain / noise) ** 2 * variance / 2
        return np.asarray(K0 * self.prefactor * noise**self.power * np.exp(exponent))

    def C0(self, D: ArrayLike, variance: float, K0: float = 1) -> Array:
        """Eq. 14."""
        return np.asarray(self.rate(D, variance, K0) * self.gain * variance / np.asarray(D))

    def C1(self, D: ArrayLike, variance: float, K0: float, K1: float, N: int = 1) -> Array:
        """Eq. 34. The mean rate of N uncoupled units has 1 / N of the noise."""
        with np.errstate(divide="ignore", over="ignore"):  # a rate that underflows gives C1 = 0
            swing = self.gain * math.sqrt(variance) / np.asarray(D, float)
            return np.asarray(swing / np.sqrt(np.expm1(swing**2) + K1 / (N * self.rate(D, variance, K0))))

    def fit_K0(self, D: ArrayLike, variance: float, C0: ArrayLike) -> float:
        """By least squares, over the points where the rate holds: Theta of at least 1."""
        noise, values = self._where_it_holds(D, variance, C0)
        shape = self.C0(noise, variance)
        if not shape @ values > 0:
            raise Error("K0 cannot be fitted: C0 does not follow the signal at any D where the theory holds")
        return float(shape @ values / (shape @ shape))

    def fit_K1(self, D: ArrayLike, variance: float, C1: ArrayLike, K0: float, N: int = 1) -> float:
        """By least squares, over the same points as K0."""
        noise, values = self._where_it_holds(D, variance, C1)
        if not values.max() > 0:
            raise Error("K1 cannot be fitted: C1 is not above 0 at any D where the theory holds")

        def misfit(log_K1: float) -> float:
            return float(np.sum((self.C1(noise, variance, K0, math.exp(log_K1), N) - values) ** 2))

        # The misfit is flat for K1 far from the rate, so a scan finds the valley first.
        scan = math.log(N * self.rate(noise, variance, K0).max()) + np.arange(-30.0, 31.0)
        best = min(scan, key=misfit)
        return math.exp(minimize_scalar(misfit, bounds=(best - 1, best + 1), method="bounded").x)

    def _where_it_holds(self, D: ArrayLike, variance: float, values: ArrayLike) -> tuple[Array, Array]:
        noise, values = np.broadcast_arrays(np.asarray(D, float), np.asarray(values, float))
        holds = (noise <= self.height) & (self.rate(noise, variance) > 0) & np.isfinite(values)
        if not holds.any():
            least = self.gain**2 * variance / self.height
            raise Error(f"there is no point to fit: the theory holds for D from {least:.3g} to {self.height:.3g}")
        return noise[holds], values[holds]


def linear_law(D: ArrayLike, variance: float, C0: ArrayLike, A: float = 1) -> float:
    """The k of the double well's C0 = k D variance (Eq. 20), by least squares over the points with D above A^2 / 4."""
    noise, values = np.broadcast_arrays(np.asarray(D, float), np.asarray(C0, float))
    holds = (noise > A**2 / 4) & np.isfinite(values)
    if not holds.any() or not variance > 0:
        raise Error(f"there is no point to fit: the linear law needs a signal, and D above {A**2 / 4:.3g}")
    shape = noise[holds] * variance
    return float(shape @ values[holds] / (shape @ shape))
