"""The spread q, the variance over the units of a globally coupled array, after Kanamaru, Horita and Okabe."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats


def spread_at_state(D: ArrayLike, N: ArrayLike, w: ArrayLike, X: ArrayLike, tau: ArrayLike = 0.1) -> NDArray[Any]:
    """Eqs. 20 and 33: the mean of q while the mean of u is X. NaN where the units are not drawn together."""
    pull = np.asarray(w, dtype=float) - 1 + np.square(X)
    spread: NDArray[Any] = (1 - np.divide(1, N)) * np.divide(D, tau) / (2 * np.where(pull > 0, pull, np.nan))
    return spread


def spread_at_strong_coupling(D: ArrayLike, N: ArrayLike, w: ArrayLike, tau: ArrayLike = 0.1) -> NDArray[Any]:
    """Eq. 27: the same for large w, where X no longer matters."""
    return spread_at_state(D, N, w, 1, tau)


def spread_density(q: ArrayLike, mean: float, N: int) -> NDArray[Any]:
    """Eq. 35, normalised: a gamma distribution of shape (N - 1)/2."""
    shape = (N - 1) / 2
    return np.asarray(stats.gamma.pdf(q, shape, scale=mean / shape))


def spread_variance(mean: ArrayLike, N: ArrayLike) -> NDArray[Any]:
    """Eq. 36: the variance of q in time. NaN for one unit."""
    others = np.asarray(N, dtype=float) - 1
    variance: NDArray[Any] = 2 * np.square(mean) / np.where(others > 0, others, np.nan)
    return variance
