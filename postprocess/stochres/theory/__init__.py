"""The theories of Collins et al. for aperiodic resonance and of Kanamaru et al. for arrays, and exact rates."""

from .barrier import Barrier, fhn_collins_barrier, hodgkin_huxley_barrier, membrane_barrier
from .exact import double_well_rate, siegert_rate
from .kramers import Kramers, linear_law
from .spread import spread_at_state, spread_at_strong_coupling, spread_density, spread_variance

__all__ = [
    "Barrier",
    "Kramers",
    "double_well_rate",
    "fhn_collins_barrier",
    "hodgkin_huxley_barrier",
    "linear_law",
    "membrane_barrier",
    "siegert_rate",
    "spread_at_state",
    "spread_at_strong_coupling",
    "spread_density",
    "spread_variance",
]
