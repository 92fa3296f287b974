"""A loop over the units that LLVM can vectorise, fed by NumPy's ziggurat on its fastest generator."""

import time
from typing import Any

import numba
import numpy as np

from . import equations
from .workloads import ARRAY, Array, Timing, Workload, flat_links

VERSION = numba.__version__
_BLOCK = 10  # steps for which NumPy draws at once
_compiled = numba.njit(fastmath=True, error_model="numpy")
_inlined = numba.njit(fastmath=True, error_model="numpy", inline="always")


def _count(x: Array, armed: Array, events: Array, threshold: float, rearm: float) -> None:
    for i in range(x.size):
        fires = armed[i] & (x[i] > threshold)
        events[i] += fires
        armed[i] = (armed[i] ^ fires) | (x[i] < rearm)


def _array(real: Any, _trials: int) -> Any:
    step, count, units = _inlined(equations.array_step(real)), _compiled(_count), ARRAY.units

    def advance(x: Array, armed: Array, events: Array, stimulus: Array, strength: float, z: Array) -> None:
        for k in range(stimulus.size):
            for first in range(0, armed.size, units):
                u, v, draws = x[0, first : first + units], x[1, first : first + units], z[k, 0, first : first + units]
                total = real(0)
                for i in range(units):
                    total += u[i]
                for i in range(units):
                    u[i], v[i] = step(u[i], v[i], total / real(units), stimulus[k], strength, draws[i])
            count(x[0], armed, events, real(1), real(0))

    return _compiled(advance)


def _small_world(real: Any, trials: int) -> Any:
    step = _inlined(equations.neuron_step(real, np, _inlined(equations.gate_step(real, np))))
    count = _compiled(_count)
    unit, neighbour = flat_links(trials)
    first = np.searchsorted(unit, np.arange(unit.max() + 2)).astype(np.uint32)
    neighbour = neighbour.astype(np.uint32)

    def advance(x: Array, armed: Array, events: Array, stimulus: Array, strength: float, z: Array) -> None:
        v, m, h, n = x[0], x[1], x[2], x[3]
        current = np.empty_like(v)
        for k in range(stimulus.size):
            for i in range(v.size):
                total = real(0)
                for link in range(first[i], first[i + 1]):
                    total += v[neighbour[link]] - v[i]
                current[i] = stimulus[k] + real(0.1) * total
            for i in range(v.size):
                zm, zh, zn = z[k, 0, i], z[k, 1, i], z[k, 2, i]
                v[i], m[i], h[i], n[i] = step(v[i], m[i], h[i], n[i], current[i], strength, zm, zh, zn)
            count(v, armed, events, real(0), real(-30))

    return _compiled(advance)


def run(workload: Workload, real: Any, trials: int) -> Timing:
    advance = (_array if workload.is_array else _small_world)(real, trials)
    cells = trials * workload.units
    strengths = equations.strengths(workload).astype(real)
    x = np.tile(np.array(workload.start, dtype=real)[:, None], (len(strengths), 1, cells))
    armed, events = np.ones((len(x), cells), dtype=bool), np.zeros((len(x), cells), dtype=np.int32)
    stimulus = workload.stimulus().astype(real)
    z = np.empty((_BLOCK, workload.sources, cells), dtype=np.float32)
    generator = np.random.Generator(np.random.SFC64(1))
    advance(x[0], armed[0], events[0], stimulus[:0], strengths[0], z)
    begin = time.perf_counter()
    for step in range(0, workload.steps, _BLOCK):
        generator.standard_normal(dtype=np.float32, out=z)
        for point, strength in enumerate(strengths):
            advance(x[point], armed[point], events[point], stimulus[step : step + _BLOCK], strength, z)
    return Timing(time.perf_counter() - begin, events.reshape(len(x), trials, -1).sum(axis=2))
