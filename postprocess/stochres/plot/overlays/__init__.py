"""Theory, laid over simulated curves. A new one is a function from a `Curve` to its lines, and a line in this table."""

from collections.abc import Callable, Iterator

from matplotlib.axes import Axes

from . import collins, hasegawa, kanamaru
from .curve import Curve, Line, Theory

__all__ = ["Curve", "Theory", "lay_over"]

# Each yields nothing for a curve that it does not describe.
OVERLAYS: list[Callable[[Curve], Iterator[Line]]] = [
    collins.power_norms,
    collins.large_noise,
    collins.exact_rate,
    hasegawa.noise_boundary,
    kanamaru.scaled_noise,
    kanamaru.strong_coupling,
    kanamaru.growth_with_size,
    kanamaru.fluctuations,
]


def lay_over(panel: Axes, curve: Curve, colour: object, named: bool) -> None:
    """In the curve's colour. A theory that runs far from the simulation leaves the panel, and does not squeeze it."""
    if curve.theory.constants == "none":
        return
    for line in (line for overlay in OVERLAYS for line in overlay(curve)):
        y = curve.within_reach(line.y)
        panel.plot(line.x, y, color=colour, linestyle=line.style, linewidth=1.1, label=line.label if named else None)
