"""study: moments, through the command line."""

import h5py
import numpy as np
import pytest

from support import assert_same_result

STATIONARY = """
    study: moments
    model: {type: fhn-hasegawa, alpha: 0.1}
    network: {type: global, N: 100, w: 1, normalize: N-1}
    stimulus: {type: constant, amplitude: 0.1}
    time: {dt: 0.1, duration: 4000}
"""
SIMULATED = """
    model: {type: fhn-hasegawa, alpha: 0.02, beta: 0.001, initial: {x: {uniform: [-0.01, 0.01]}}}
    network: {type: global, N: [1, 10], w: 1, normalize: N-1}
    stimulus: {type: step, amplitude: 0.02, start: 10}
    method: heun
    time: {dt: 0.02, duration: 60}
    trials: 800
    measures: [rate]
    record: {every: 10, moments: true, mean: true}
"""


@pytest.mark.parametrize(
    ("closure", "gamma11", "rho11"), [("consistent", 2.64037e-6, 7.43048e-7), ("published", 2.8018e-6, 9.07942e-7)]
)
def test_both_closures_reach_the_values_of_a_separate_solver(stochres, closure, gamma11, rho11):
    table = stochres.table(stochres.result(STATIONARY, "--set", f"closure={closure}"))
    assert table["gamma11"] == pytest.approx(gamma11, rel=1e-5)
    assert table["rho11"] == pytest.approx(rho11, rel=1e-5)
    assert table["physical"] == 1
    assert not [name for name in table if name.endswith("_se")]


def test_a_deck_for_direct_simulation_runs_as_it_is_and_agrees(stochres):
    simulated = stochres.result(SIMULATED)
    derived = stochres.result(SIMULATED, "--set", "study=moments", name="derived")
    with h5py.File(simulated) as trials, h5py.File(derived) as equations:
        assert len(equations["trials/trial"]) == 1
        assert np.array_equal(trials["records/time"], equations["records/time"])
        for name in ("mu1_t", "mu2_t", "gamma11_t", "gamma12_t", "rho11_t", "rho22_t"):
            error = trials[f"records/{name}_se"][:, 1:]
            difference = equations[f"records/{name}"][:, 1:] - trials[f"records/{name}"][:, 1:]
            assert np.all(np.abs(difference) < 4.5 * error), name
        assert np.all(trials["records/gamma11_t_se"][()] < 0.1 * equations["records/gamma11_t"][()])


def test_options_for_petsc_choose_an_implicit_method(stochres):
    stiff = """
        study: moments
        model: {type: hodgkin-huxley, area: 1000}
        time: {dt: 1, duration: 300}
    """
    assert "diverged" in stochres("run", stochres.deck(stiff), status=3).stderr
    implicit = stochres.table(stochres.result(stiff, "--", "-ts_type", "beuler", name="implicit"))
    fine = stochres.table(stochres.result(stiff, "--set", "time.dt=0.02", name="fine"))
    assert implicit["gamma11"] == pytest.approx(fine["gamma11"], rel=1e-6)


def test_a_bad_option_for_petsc_is_named(stochres):
    done = stochres("run", stochres.deck(STATIONARY), "--", "-ts_type", "guess", status=2)
    assert "bad option for PETSc" in done.stderr
    assert "guess" in done.stderr


def test_check_does_not_start_petsc(stochres):
    done = stochres("check", stochres.deck(STATIONARY), env={"PETSC_OPTIONS": "-options_file missing"})
    assert "1 point, 1 trial each" in done.stdout


def test_a_long_integration_resumes_with_the_same_bits(stochres):
    longer = ("--set", "time={dt: 0.01, duration: 2000}", "--set", "record={every: 7, moments: true}")
    whole = stochres.result(STATIONARY, *longer, name="whole")
    stochres("run", stochres.deck(STATIONARY), *longer, "--walltime", "0.001s", status=75)
    assert "resuming" in stochres("run", "deck.yaml", *longer).stderr
    assert_same_result(whole, stochres.folder / "deck.h5")
