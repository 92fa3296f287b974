"""The theory of Collins et al., and the exact rates, for uncoupled units along the noise intensity D."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ...deck import has_own_choices, has_own_equations, settings
from ...errors import Error
from ...theory import Kramers, double_well_rate, linear_law, siegert_rate
from .curve import Curve, Line


@dataclass(frozen=True)
class _System:
    kramers: Callable[..., Kramers]
    keys: tuple[str, ...]  # of the model, which that function takes
    paper: dict[str, float]  # from the captions; Hodgkin-Huxley's K1 is the paper's 1 per second


_SYSTEMS = {
    "double-well": _System(Kramers.double_well, ("A",), {"K0": 1, "K1": 0.019}),
    "integrate-and-fire": _System(Kramers.integrate_and_fire, ("a", "delta"), {"K0": 0.22, "K1": 0.05}),
    "fhn-collins": _System(Kramers.fhn_collins, ("C", "B"), {}),
    "hodgkin-huxley": _System(
        Kramers.hodgkin_huxley, ("I", "C", "g_Na", "g_K", "g_L", "V_Na", "V_K", "V_L"), {"K0": 0.55, "K1": 0.001}
    ),
}

# Each rate, the keys that it takes, and the one of them that a constant input lowers.
_EXACT: dict[str, tuple[Callable[..., float], tuple[str, ...], str]] = {
    "double-well": (double_well_rate, ("A", "hysteresis"), "A"),
    "integrate-and-fire": (siegert_rate, ("a", "delta", "reset", "refractory"), "delta"),
}


def power_norms(curve: Curve) -> Iterator[Line]:
    if curve.output not in ("C0", "C1") or not (model := _model(curve)) or not (variance := _variance(curve)):
        return
    if "C0" not in curve.data or "C1" not in curve.data:  # the constants are fitted to both
        return
    system, given = _SYSTEMS[model], curve.theory.given
    keys = {key: curve.number(f"model.{key}") for key in system.keys}
    if model == "hodgkin-huxley" and "epsilon" in given:
        keys["epsilon"] = given["epsilon"]
    known = (system.paper if curve.theory.constants == "paper" else {}) | dict(given)
    D, fine, N = curve.data[curve.x], curve.fine_x(), int(curve.number("network.N"))
    with suppress(Error):  # no barrier, or no point to fit: the theory says nothing about this curve
        kramers = system.kramers(**keys)
        K0 = known.get("K0") or kramers.fit_K0(D, variance, curve.data["C0"])
        K1 = known.get("K1") or kramers.fit_K1(D, variance, curve.data["C1"], K0, N)
        values = kramers.C0(fine, variance, K0) if curve.output == "C0" else kramers.C1(fine, variance, K0, K1, N)
        words = [f"{name} = {value:.3g}" + " (fit)" * (name not in known) for name, value in (("K0", K0), ("K1", K1))]
        yield Line("Kramers theory:\n" + "\n".join(words), fine, values)


def large_noise(curve: Curve) -> Iterator[Line]:
    if curve.output != "C0" or _model(curve) != "double-well" or not (variance := _variance(curve)):
        return
    A, fine = curve.number("model.A"), curve.fine_x()
    with suppress(Error):  # no point lies at large D
        slope = linear_law(curve.data[curve.x], variance, curve.data["C0"], A)
        fine = fine[fine >= A**2 / 4]
        yield Line("linear law (fit)", fine, slope * fine * variance, ":")


def exact_rate(curve: Curve) -> Iterator[Line]:
    if curve.output != "rate" or (model := _model(curve)) not in _EXACT:
        return
    rate, names, lowered = _EXACT[model]
    keys = {key: curve.number(f"model.{key}") for key in names}
    is_steady = curve.type("stimulus") in (None, "constant")
    if curve.type("stimulus") == "constant":
        keys[lowered] -= curve.number("stimulus.amplitude")
    fine = curve.fine_x(80)
    with suppress(Error):  # without hysteresis the rate has no limit
        values = np.array([rate(D, **keys) for D in fine])
        yield Line("exact rate" if is_steady else "exact rate\nwithout the signal", fine, values, "-.")


def _model(curve: Curve) -> str:
    """Its name, or "" unless the curve is one that the theory describes."""
    model = curve.type("model") or ""
    if model not in _SYSTEMS or not curve.runs_along("model.D") or not curve.data[curve.x].max() > 0:
        return ""
    if has_own_choices(curve.data) or has_own_equations(curve.data):
        return ""
    if settings(curve.data)["model"].get("drive") == "additive" and _needs_drive(curve):
        return ""
    is_uncoupled = curve.has("network.N") and (curve.number("network.N") == 1 or curve.number("network.w") == 0)
    return model if is_uncoupled and not curve.has("model.area") else ""


def _needs_drive(curve: Curve) -> bool:
    """All but the rate without a signal holds only for a stimulus on the barrier."""
    return curve.output != "rate" or (curve.type("stimulus") == "constant" and curve.number("stimulus.amplitude") != 0)


def _variance(curve: Curve) -> float:
    """Of the signal; 0 if it is not known."""
    stored = curve.number("stimulus.variance") if curve.type("stimulus") == "aperiodic" else 0
    return curve.theory.given.get("variance", stored)
