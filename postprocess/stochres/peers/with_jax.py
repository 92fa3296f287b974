"""All points and trials in one compiled scan. The draws are made for a block of steps at once, and broadcast."""

import time
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

from . import equations
from .workloads import Timing, Workload, adjacency

VERSION = jax.__version__
_BLOCK = 50


def _array(real: Any, _trials: int) -> tuple[equations.Step, float, float]:
    step = equations.array_step(real)
    return lambda x, stimulus, kick, z: step(*x, x[0].mean(axis=2, keepdims=True), stimulus, kick, z[0]), 1, 0


def _small_world(real: Any, trials: int) -> tuple[equations.Step, float, float]:
    step = equations.neuron_step(real, jnp, equations.gate_step(real, jnp))
    links = adjacency(trials)
    # At this size a dense product beats a gather.
    coupling = jnp.asarray(0.1 * (links - np.eye(links.shape[1]) * links.sum(axis=2, keepdims=True)), dtype=real)

    def coupled(x: Any, stimulus: Any, scale: Any, z: Any) -> Any:
        return step(*x, stimulus + jnp.einsum("tij,ptj->pti", coupling, x[0]), scale, *z)

    return coupled, 0, -30


def run(workload: Workload, real: Any, trials: int) -> Timing:
    jax.config.update("jax_enable_x64", real is np.float64)
    step, threshold, rearm = (_array if workload.is_array else _small_world)(real, trials)
    strengths = equations.strengths(workload).astype(real)[:, None, None]
    shape = (len(strengths), trials, workload.units)

    def advance(state: Any, inputs: Any) -> tuple[Any, None]:
        x, armed, events = state
        x = step(x, inputs[0], strengths, inputs[1])
        fires = armed & (x[0] > threshold)
        return (x, (armed ^ fires) | (x[0] < rearm), events + fires), None

    def block(state: Any, inputs: Any) -> tuple[Any, None]:
        stimulus, key = inputs
        z = jax.random.normal(key, (_BLOCK, workload.sources, *shape[1:]), dtype=jnp.float32)
        return jax.lax.scan(advance, state, (stimulus, z))[0], None

    def whole(stimulus: Any, keys: Any) -> Any:
        x = tuple(jnp.full(shape, value, dtype=real) for value in workload.start)
        state = (x, jnp.ones(shape, dtype=bool), jnp.zeros(shape, dtype=jnp.int32))
        return jax.lax.scan(block, state, (stimulus, keys))[0][2].sum(axis=2)

    stimulus = jnp.asarray(workload.stimulus().reshape(-1, _BLOCK), dtype=real)
    keys = jax.random.split(jax.random.key(1), len(stimulus))
    compiled = jax.jit(whole).lower(stimulus, keys).compile()
    begin = time.perf_counter()
    events = np.asarray(compiled(stimulus, keys))
    return Timing(time.perf_counter() - begin, events)
