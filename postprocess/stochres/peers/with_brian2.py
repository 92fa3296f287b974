"""C++ standalone mode, with all trials in one group.

Brian2's Euler method refuses noise that depends on the state, so the step is written out. That also fuses the test
for events into the same loop, which is faster than a threshold with a monitor.
"""

import tempfile
from typing import Any

import brian2
import numpy as np

from .workloads import ARRAY, Timing, Workload, flat_links

VERSION = brian2.__version__

_ARRAY_STEP = """
du = 0.02 * (x - x*x*x/3 - v + stimulus(t) + 2 * (field - x)) + 0.1414213562373095 * randn()
v += 0.002 * (x - 0.8*v + 0.7)
x += du
"""
_GATE_STEP = """
{0} = abs({0} + 0.001 * (a{0} - (a{0} + b{0}) * {0}) + sqrt(0.002 / {1} * a{0} * b{0} / (a{0} + b{0})) * randn())
{0} = 1 - abs(1 - {0})
"""
_NEURON_STEP = """
e80 = exp(-(x + 65) / 80)
e20 = e80 * e80 * e80 * e80
e10 = e20 * e20
at_m = int(abs(x + 40) < 0.01)
at_n = int(abs(x + 55) < 0.01)
am = (0.1 * (x + 40) + at_m) / (1 - e10 * 12.182493960703473 + at_m)
bm = 4 * exp(-(x + 65) / 18)
ah = 0.07 * e20
bh = 1 / (1 + e10 * 20.085536923187668)
an = 0.1 * (0.1 * (x + 55) + at_n) / (1 - e10 * 2.718281828459045 + at_n)
bn = 0.125 * e80
x += 0.001 * (stimulus(t) + 0.1 * field - 120*m*m*m*h * (x - 50) - 36*n*n*n*n * (x + 77) - 0.3 * (x + 54.4))
""" + "".join(_GATE_STEP.format(*gate) for gate in (("m", 360), ("h", 360), ("n", 108)))
_EVENTS = """
fires = armed * int(x > {})
fired += fires
armed = int(armed > fires or x < {})
"""


def _units(workload: Workload, trials: int, names: str, field: str, step: str) -> Any:
    model = "".join(f"{name} : 1\n" for name in names) + f"armed : integer\nfired : integer\nfield : 1 {field}"
    units = brian2.NeuronGroup(trials * workload.units, model)
    units.set_states({"armed": 1, **dict(zip(names, workload.start, strict=True))})
    units.run_regularly(step, when="after_groups")
    return units


def _array(workload: Workload, trials: int) -> list[Any]:
    units = _units(workload, trials, "xv", "(linked)", _ARRAY_STEP + _EVENTS.format(1, 0))
    means = brian2.NeuronGroup(trials, "average : 1")
    trial = np.arange(len(units)) // workload.units
    units.field = brian2.linked_var(means, "average", index=trial)
    sums = brian2.Synapses(units, means, f"average_post = x_pre * {1 / workload.units} : 1 (summed)")
    sums.connect(i=np.arange(len(units)), j=trial)
    return [units, means, sums]


def _small_world(workload: Workload, trials: int) -> list[Any]:
    units = _units(workload, trials, "xmhn", "", _NEURON_STEP + _EVENTS.format(0, -30))
    junctions = brian2.Synapses(units, units, "field_post = x_pre - x_post : 1 (summed)")
    unit, neighbour = flat_links(trials)
    junctions.connect(i=unit, j=neighbour)
    return [units, junctions]


def run(workload: Workload, real: Any, trials: int) -> Timing:
    with tempfile.TemporaryDirectory() as folder:
        brian2.set_device("cpp_standalone", directory=folder)
        brian2.prefs.core.default_float_dtype = real
        brian2.seed(1)
        brian2.defaultclock.dt = workload.dt * brian2.second
        objects = (_array if workload is ARRAY else _small_world)(workload, trials)
        stimulus = brian2.TimedArray(workload.stimulus(), dt=brian2.defaultclock.dt)
        brian2.Network(objects).run(workload.duration * brian2.second, namespace={"stimulus": stimulus})
        events = np.asarray(objects[0].fired[:]).reshape(trials, -1).sum(axis=1)
        return Timing(brian2.device._last_run_time, events)
