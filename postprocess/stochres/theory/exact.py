"""Exact event rates of single units without a signal, in the limit of small steps. The noise is sqrt(2 D) xi."""

import math

from scipy.integrate import quad
from scipy.special import erfcx

from ..errors import Error

_LARGEST_EXPONENT = 700  # beyond it, exp overflows, and the rate is 0 to within 1e-300


def siegert_rate(D: float, a: float = 0.5, delta: float = 0.01, reset: float = 0, refractory: float = 0) -> float:
    """Of the model integrate-and-fire. A constant input S lowers `delta` by S."""
    if D < 0 or a < 0 or reset >= 1 or refractory < 0:
        raise Error("Siegert's rate needs D, a and refractory of at least 0, and a reset below 1")
    if a == 0 or D == 0:
        if delta >= 0:
            return 0.0
        passage = (1 - reset) / -delta if a == 0 else math.log1p(a * (1 - reset) / -delta) / a
        return 1 / (refractory + passage)
    mean, width = 1 - delta / a, math.sqrt(2 * D / a)
    low, high = (reset - mean) / width, (1 - mean) / width
    if high > math.sqrt(_LARGEST_EXPONENT):
        return 0.0
    # With u = sinh(s), the tail that falls as 1/|u| is short, however weak the noise.
    integral = quad(lambda s: erfcx(-math.sinh(s)) * math.cosh(s), math.asinh(low), math.asinh(high), limit=200)[0]
    return 1 / (refractory + math.sqrt(math.pi) * float(integral) / a)


def double_well_rate(D: float, A: float = 1, hysteresis: float = 0.5) -> float:
    """Of the model double-well: 1 / the mean time of first passage from -hysteresis to +hysteresis."""
    if D < 0 or A <= 0 or hysteresis <= 0:
        raise Error("the double well's rate needs D of at least 0, and A and hysteresis above 0")

    def potential(x: float) -> float:
        return (x * x - A) ** 2 / 4  # 0 in the wells

    top = max(potential(0), potential(hysteresis))
    if top >= _LARGEST_EXPONENT * D:
        return 0.0

    # By symmetry, the weights to the left of y and of -y add up to the whole, so the double integral is a product.
    well, far = math.sqrt(A), math.sqrt(A + math.sqrt(4 * D * _LARGEST_EXPONENT))
    weight = 2 * quad(lambda x: math.exp(-potential(x) / D), 0, far, points=[well], epsabs=0)[0]
    climb = quad(lambda y: math.exp((potential(y) - top) / D), 0, hysteresis, epsabs=0)[0]
    return D * math.exp(-top / D) / float(weight * climb)
