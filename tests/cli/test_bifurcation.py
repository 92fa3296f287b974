"""study: bifurcation, through the command line."""

import numpy as np
import pytest

from support import REPOSITORY, assert_same_result

DIAGRAM = """
    study: bifurcation
    model: {type: fhn-hasegawa, beta: [0, 0.1]}
    network: {type: global, N: [1, 100], w: 1, normalize: N-1}
    stimulus: {type: constant, amplitude: 0}
    continuation: {parameter: stimulus.amplitude, from: 0, to: 4, steps: 100}
"""
# From separate programs, for each point in turn.
CROSSINGS = [
    *[0.260421, 3.34432] * 2,
    *[0.117549, 0.851402, 2.753339, 3.487192],
    *[0.341727, 1.692703, 1.912038, 3.263014],
]


def test_crossings_branches_and_regions_tell_one_story(stochres):
    result = stochres.result(DIAGRAM)
    crossings, branches, regions = (stochres.table(result, "--group", g) for g in ("crossings", "branches", "regions"))
    assert list(crossings) == ["beta", "N", "value", "kind", "frequency", "physical", "criticality"]
    assert crossings["value"] == pytest.approx(CROSSINGS, abs=1e-6)
    assert set(crossings["kind"]) == {"hopf"}
    assert list(stochres.table(result)["n_crossings"]) == [2, 2, 4, 4]

    special = (branches["branch"] == 0) & (branches["kind"] == "hopf")
    assert np.array_equal(branches["value"][special], crossings["value"])
    regular = branches["kind"] == "regular"
    assert np.array_equal(branches["stable"][regular], branches["eigen1_real"][regular] < 0)
    assert np.array_equal(np.isnan(branches["eigen6_real"]), branches["N"] == 1)
    assert np.any(branches["gamma11"] < 0)
    assert not np.any(branches["physical"][branches["gamma11"] < 0])

    assert np.array_equal(regions["low"][regions["low"] > 0], crossings["value"])
    assert list(regions["region"][:3]) == ["non_oscillating", "oscillating", "non_oscillating"]


def test_the_papers_crossings_lie_on_a_branch_of_negative_variance(stochres):
    ensemble = (
        "--set",
        "closure=published",
        "--set",
        "model={type: fhn-hasegawa, alpha: 0.1}",
        "--set",
        "network.N=100",
    )
    whole = stochres.table(stochres.result(DIAGRAM, *ensemble), "--group", "branches")
    assert whole["value"][(whole["kind"] == "hopf") & (whole["physical"] == 0)].max() == pytest.approx(3.37, abs=0.005)

    # Where plain Newton steps of 0.01 land, on the explicit equations in NumPy.
    early = stochres.result(DIAGRAM, *ensemble, "--set", "continuation.to=0.21", name="early")
    rows = stochres.table(early, "--group", "branches")
    [row] = np.flatnonzero((rows["value"] == 0.21) & (np.abs(rows["gamma11"] + 1.44e-4) < 1e-6))
    assert rows["rho11"][row] == pytest.approx(-1.53e-4, abs=1e-6)
    assert (rows["physical"][row], rows["stable"][row]) == (0, 0)


def test_figure_4a_has_its_crossings_with_every_petsc(stochres):
    """On its own word, PETSc 3.26 loses branches in this figure, and every crossing at the last value here."""
    figure = (REPOSITORY / "inputs/hasegawa/fig4a.yaml").read_bytes()
    states = ("--set", "continuation.orbits=false", "--set", "continuation.second=null")
    assert stochres.table(stochres.result(figure, *states, ranks=2))["n_crossings"].sum() == 1150
    point = stochres.result(
        figure, *states, "--set", "model.alpha=0.23815789473684", "--set", "network.N=100", name="point"
    )
    found = stochres.table(point, "--group", "crossings")["value"]
    assert found == pytest.approx([0.101728, 1.156221, 2.484243, 3.372042], abs=1e-6)


def test_petscs_own_factorisation_finds_the_same_crossings(stochres):
    ours = stochres.table(stochres.result(DIAGRAM), "--group", "crossings")
    done = stochres("run", "deck.yaml", "-o", "lu.h5", "--", "-pc_type", "lu", "-ts_typo")
    assert stochres.table("lu.h5", "--group", "crossings")["value"] == pytest.approx(ours["value"], abs=1e-10)
    assert "did not use the option -ts_typo" in done.stderr
    assert "option -pc_type" not in done.stderr


def test_ranks_and_restarts_give_the_same_bits(stochres):
    longer = ("--set", "continuation.steps=10000")
    whole = stochres.result(DIAGRAM, *longer, name="whole")
    stochres("run", stochres.deck(DIAGRAM), *longer, "--walltime", "0.001s", status=75)
    assert "resuming" in stochres("run", "deck.yaml", *longer, ranks=3).stderr
    assert_same_result(whole, stochres.folder / "deck.h5")


def test_options_reach_slepc(stochres):
    one = ("--set", "model.beta=0.1", "--set", "network.N=1", "--set", "continuation.searches=0")
    done = stochres("run", stochres.deck(DIAGRAM), *one, "--", "-eps_type", "krylovschur", "-eps_converged_reason")
    assert "eigensolve converged" in done.stdout
    assert stochres.table("deck.h5", "--group", "crossings")["value"] == pytest.approx(CROSSINGS[4:8], abs=1e-6)


def test_a_solve_that_fails_is_marked_and_reported(stochres):
    done = stochres("run", stochres.deck(DIAGRAM), "--set", "model.beta=0.1", "--", "-snes_max_it", "1", status=3)
    assert "did not converge at N = 1: no physical state" in done.stderr
    assert list(stochres.table("deck.h5")["status"]) == ["not_converged"] * 2
    assert set(stochres.table("deck.h5", "--group", "regions")["region"]) == {"unknown"}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("continuation.parameter=alpha", "did you mean 'model.alpha'"),
        ("continuation.parameter=model.beta", "is an axis already"),
        ("continuation.parameter=network.N", "whole number"),
        ("continuation.parameter=model.initial.x", "a number in the equations"),
        ("continuation={parameter: model.alpha, from: -1, to: 1}", "continuation.from"),
        ("continuation.to=0", "must differ"),
        ("stimulus={type: sine, amplitude: 1, omega: 1}", "need the stimulus constant"),
    ],
)
def test_a_bad_continuation_is_refused(stochres, change, message):
    assert message in stochres("check", stochres.deck(DIAGRAM), "--set", change, status=2).stderr


def test_a_parameter_without_effect_gets_a_warning(stochres):
    done = stochres("check", stochres.deck(DIAGRAM), "--set", "continuation.parameter=network.w")
    assert "has no effect" in done.stderr
