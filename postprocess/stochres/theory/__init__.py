"""The theory of Collins, Chow, Capela and Imhoff for aperiodic resonance, and exact rates to test against."""

from .barrier import Barrier, fhn_collins_barrier, hodgkin_huxley_barrier, membrane_barrier
from .exact import double_well_rate, siegert_rate
from .kramers import Kramers, linear_law

__all__ = [
    "Barrier",
    "Kramers",
    "double_well_rate",
    "fhn_collins_barrier",
    "hodgkin_huxley_barrier",
    "linear_law",
    "membrane_barrier",
    "siegert_rate",
]
