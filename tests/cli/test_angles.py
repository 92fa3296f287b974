"""Variables with a period, in simulations and in the moment equations."""

import numpy as np
import pytest
from scipy.special import iv

from stochres import load
from support import assert_same_result

ROTATOR = """
    model:
      type: custom
      parameters: {a: 1.5, D: 0}
      variables: {x: {drift: a - sin(x), noise: sqrt(2*D), period: 2*pi, initial: -20}}
      event: {threshold: 3, rearm: 1}
    time: {dt: 0.01, duration: 2000}
    method: heun
    trials: 16
    measures: [rate]
"""


@pytest.mark.parametrize(("threshold", "rearm"), [(3, 1), (0, -0.5), (6.2, 0.3), (-10, -11)])
@pytest.mark.parametrize("precision", ["double", "single"])
def test_each_forward_turn_is_one_event_wherever_the_levels_lie(stochres, threshold, rearm, precision):
    changes = [f"model.event={{threshold: {threshold}, rearm: {rearm}}}", "model.parameters.a=[1.5, -1.5]"]
    result = stochres.result(
        ROTATOR, *(word for each in [*changes, f"precision={precision}"] for word in ("--set", each))
    )
    assert list(load(result)["rate"]) == pytest.approx([np.sqrt(1.25) / (2 * np.pi), 0], abs=5e-4)


def test_noise_at_the_wrap_makes_no_event(stochres):
    resting = ("--set", "model.parameters={a: 0, D: 0.05}", "--set", "model.initial.x=0")
    result = stochres.result(ROTATOR, *resting, "--set", "record={variables: [x], every: 1, trials: 16}")
    assert load(result)["rate"] == 0
    x = load(result, "records")["x"].to_numpy()
    assert 0 <= x.min() < 0.01
    assert 2 * np.pi - 0.01 < x.max() <= 2 * np.pi
    means = np.cos(x).reshape(16, -1).mean(axis=1)
    assert means.mean() == pytest.approx(iv(1, 20) / iv(0, 20), abs=4 * means.std(ddof=1) / 4)


def test_ranks_and_restarts_give_the_same_bits(stochres):
    noisy = ("--set", "model.parameters.D=[0.1, 1]", "--set", "time.duration=2e4")
    whole = stochres.result(ROTATOR, *noisy, name="whole")
    stochres("run", stochres.deck(ROTATOR), *noisy, "--walltime", "0.001s", status=75)
    stochres("run", "deck.yaml", *noisy, ranks=3)
    assert_same_result(whole, stochres.folder / "deck.h5")


def test_the_moment_equations_wrap_the_mean(stochres):
    uniform = ("--set", "model.variables.x.drift=a", "--set", "time.duration=10")
    assert load(stochres.result(ROTATOR, *uniform, "--set", "study=moments"))["mu1"] == pytest.approx(2 * np.pi - 5)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("model.variables.x.period=0", "period: must be above 0"),
        ("model.variables.x.period=x", "can use parameters, but no variable"),
        ("model.variables.x.drift=a + K", "would jump where an angle wraps"),
        ("model.event={threshold: 3, reset: {x: 0}}", "wraps by itself"),
        ("model.event.rearm=-4", "less than the period"),
    ],
)
def test_a_bad_angle_is_refused(stochres, change, message):
    assert message in stochres("check", stochres.deck(ROTATOR), "--set", change, status=2).stderr
